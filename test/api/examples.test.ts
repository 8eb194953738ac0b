import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';

const OUTPUTS = {
  'appender.ts': /^\[{"sensor":"cellar","n":7200,"peak":11},{"sensor":"roof","n":7200,"peak":29}\]\n$/,
  'arrow.ts': /^{"line":\["blue","red"\],"km":\[12,7\.5\]}\n$/,
  'jwt-extension.ts': /^{ subject: '1234' }\n.*sub +│ 1234.*admin +│ true/s,
  'relations.ts': /Leeds +│ +6\.5 .*York +│ +21\.0 /s,
};

test.each(readdirSync('examples').filter((file) => file.endsWith('.ts')))('examples/%s', (file) => {
  expect(OUTPUTS).toHaveProperty([file]);
  const output = execFileSync(process.execPath, ['--import', 'tsx', `examples/${file}`], { encoding: 'utf8' });
  expect(output).toMatch(OUTPUTS[file]);
});
