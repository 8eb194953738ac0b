// Commits for ever, and prints the number of each commit once it has returned. Its argument is the database file.
import { writeSync } from 'node:fs';
import { connect } from 'smew';

const db = connect(process.argv[2]);
db.run(`SET checkpoint_threshold = '2KB'; BEGIN;
  CREATE TABLE IF NOT EXISTS commits(n INT PRIMARY KEY, padding TEXT);
  CREATE TABLE IF NOT EXISTS total AS SELECT 0::BIGINT AS sum;
  CREATE TABLE IF NOT EXISTS bulk(n INT, i INT); COMMIT`);
for (let n = db.run('FROM commits').rowCount + 1; ; n++) {
  db.transaction(() => {
    db.run(`INSERT INTO commits VALUES (${n}, repeat('x', ${(n * 37) % 900})); UPDATE total SET sum = sum + ${n}`);
    if (n % 10 === 0) db.run(`DELETE FROM bulk; INSERT INTO bulk SELECT ${n}, i FROM range(20000) r(i)`);
  });
  writeSync(1, `${n}\n`);
}
