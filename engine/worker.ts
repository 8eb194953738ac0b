// The entry of a worker thread. It loads whatever a job may name: functions, file readers and operators.
import './builtins.js';
import './execution/execute.js';
import { serveJobs } from './execution/runtime/serve.js';
import './storage/group-scan.js';
import './storage/load.js';

serveJobs();
