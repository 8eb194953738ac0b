// Made the files of format version 1: npx tsx test/storage/make-fixtures.ts. Every later release must open those very
// files, so this refuses to replace them. A new version of the format gets a script and files of its own.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'smew';

const folder = join(import.meta.dirname, 'fixtures');
const SMALL = "CREATE TABLE t AS SELECT 'stored' AS s; CHECKPOINT; INSERT INTO t VALUES ('logged')";

for (const [name, options, sql] of [
  ['version-1', '', readFileSync(join(folder, 'version-1.sql'), 'utf8')],
  ['version-1-gcm', "(ENCRYPTION_KEY 'clé', ENCRYPTION_CIPHER 'GCM')", SMALL],
  ['version-1-ctr', "(ENCRYPTION_KEY 'clé', ENCRYPTION_CIPHER 'CTR')", SMALL],
]) {
  const path = join(folder, `${name}.smew`);
  if (existsSync(path)) throw new Error(`${path} exists`);
  const db = connect();
  db.run(`PRAGMA disable_checkpoint_on_shutdown; ATTACH '${path}' AS made ${options}; USE made; ${sql}`);
  db.close();
}
