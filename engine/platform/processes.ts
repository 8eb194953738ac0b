import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';

export interface ProcessIdentity {
  readonly host: string;
  readonly id: number;
  /** Tells the process from an earlier one with the same id, where the system allows; else ''. */
  readonly birth: string;
}

export function thisProcess(): ProcessIdentity {
  return { host: hostname(), id: process.pid, birth: inspect(process.pid)?.birth ?? '' };
}

/** A process on another machine cannot be looked at, and so counts as running. */
export function isRunning({ host, id, birth }: ProcessIdentity): boolean {
  if (host !== hostname()) return true;
  const found = inspect(id);
  if (found) return !found.isZombie && (birth === '' || found.birth === birth);
  try {
    return process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** What Linux tells of a process: the fields of its `stat` after the name are its state and, 19 later, its start. */
function inspect(id: number): { birth: string; isZombie: boolean } | undefined {
  try {
    const stat = readFileSync(`/proc/${id}/stat`, 'latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return { birth: fields[19], isZombie: fields[0] === 'Z' };
  } catch {
    return undefined;
  }
}

const exitActions = new Set<() => void>();

function runExitActions(): void {
  for (const action of exitActions) action();
}

/** Runs an action when the process ends in good order, and returns the function that cancels it. */
export function atExit(action: () => void): () => void {
  if (exitActions.size === 0) process.on('exit', runExitActions);
  exitActions.add(action);
  return () => {
    exitActions.delete(action);
    if (exitActions.size === 0) process.off('exit', runExitActions);
  };
}
