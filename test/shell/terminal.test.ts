import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { home } from './support.js';

const [UP, DOWN, LEFT, SHIFT_TAB] = ['\x1b[A', '\x1b[B', '\x1b[D', '\x1b[Z'];
const control = (letter: string) => String.fromCharCode(letter.charCodeAt(0) & 31);
const paste = (text: string) => `\x1b[200~${text}\x1b[201~`;
const PROMPT = 'memory ❯';
const BARE = { args: ['-list', '-noheader'] };
const ENDLESS = 'FROM range(100000000000000) t(i) WHERE i % 7 = i % 11 + 20';

describe.skipIf(process.platform === 'win32')('in a pseudo-terminal', () => {
  test('a statement runs at its semicolon, and can be edited across lines', async () => {
    const terminal = await home().terminal(BARE);
    terminal.type("SELECT 1,\r'a;\rb'");
    await terminal.ends(`${PROMPT} SELECT 1,`, "       · 'a;", "       · b'");
    terminal.type(`${UP}${UP}${control('e')}${LEFT}0${DOWN}${DOWN};\r`);
    await terminal.ends("       · b';", '10|a;', 'b', PROMPT);
    terminal.type(`SELECT 'x👨‍👩‍👧é\x7f\x7f' junk${control('w')}${control('a')}\x1bf 5,${control('e')};\r`);
    await terminal.ends('5|x', PROMPT);
    terminal.type(`nonsense${control('c')}`);
    await terminal.ends(`${PROMPT} nonsense^C`, PROMPT);
    terminal.type(`oops;\rCREATE SCHEMA s; USE s; BEGIN;\r`);
    await terminal.ends('memory.s* ❯');
    terminal.type(control('d'));
    expect(await terminal.status).toBe(0);
  });

  test('a paste waits for Enter and keeps its tabs, however tall it is', async () => {
    const terminal = await home().terminal({ ...BARE, rows: 8 });
    terminal.type(paste(`.nullvalue none\r\nSELECT 0\r\n${'\t+ 1\r\n'.repeat(30)}, NULL;`));
    await terminal.ends('       ·     + 1', '       · , NULL;');
    terminal.type(UP.repeat(32));
    await terminal.shows(/^memory ❯ .nullvalue none\n +· SELECT 0\n/);
    terminal.type('\r');
    await terminal.ends('30|none', PROMPT);
  });

  test('long and wide text wraps, and follows a change of size', async () => {
    const terminal = await home().terminal({ columns: 40 });
    terminal.type(`${control('l')}SELECT '${'日'.repeat(13)}'`);
    await terminal.ends(`${PROMPT} SELECT '${'日'.repeat(11)}`, "         日日'");
    expect(terminal.cursor()).toEqual([1, 14]);
    terminal.resize(60, 24);
    await terminal.poll(terminal.text).toBe(`${PROMPT} SELECT '${'日'.repeat(13)}'`);
  });

  test('a box fits the terminal, and data cannot send it commands', async () => {
    const terminal = await home().terminal({ columns: 48 });
    terminal.type("SELECT '日本' || chr(27) || '[2J' a, 1 hidden_column, 2 another_column, repeat('x', 99) z;\r");
    await terminal.ends(
      '│ 日本\\x1b[2J │ … │ xxxxxxxxxxxxxxxxxxxxxxxxx… │',
      '└─────────────┴───┴────────────────────────────┘',
      '1 row, 4 columns (2 shown); .last shows all',
      PROMPT,
    );
    terminal.type('.mode csv\rSELECT a FROM _;\r');
    await terminal.ends('"日本\\x1b[2J"', PROMPT);
    expect(terminal.raw()).not.toContain('\x1b[2J');
  });

  test('history lasts, can be searched, and never holds a key', async () => {
    const place = home();
    const first = await place.terminal(BARE);
    first.type(
      "SELECT\r41;\rATTACH 'v.smew' (ENCRYPTION_KEY 'hunter2');\rATTACH 'w.smew' (\rENCRYPTON 'hunter2');\rSELECT 'last';\r",
    );
    await first.ends('last', PROMPT);
    first.type(UP + UP);
    await first.ends(`${PROMPT} SELECT`, '       · 41;');
    first.type(`${control('c')}.quit\r`);
    expect(await first.status).toBe(0);
    expect(place.read('.smew_history')).toBe(`"SELECT\\n41;"\n"SELECT 'last';"\n".quit"\n`);
    expect(statSync(join(place.folder, '.smew_history')).mode & 0o777).toBe(0o600);

    const second = await place.terminal(BARE);
    second.type(`${control('r')}sel`);
    await second.ends(`${PROMPT} SELECT 'last';`, 'search: sel');
    second.type(`${control('r')}\r`);
    await second.ends('41', PROMPT);
  });

  test('Tab completes SQL, commands and paths, and Shift-Tab explains', async () => {
    const terminal = await home({ 'my script.sql': 'CREATE TABLE sales(price_net INT, price_gross INT);' }).terminal();
    terminal.type('.rea\t my\t');
    await terminal.ends(`${PROMPT} .read 'my script.sql'`);
    terminal.type('\rfro\t sal\t s SELECT s.\t');
    await terminal.ends(`${PROMPT} from sales s SELECT s.price_`, 'price_net    price_gross');
    terminal.type('\t\t');
    await terminal.ends(`${PROMPT} from sales s SELECT s.price_gross`, 'price_net    price_gross', 'INTEGER');
    terminal.type(`\r, upper(${SHIFT_TAB}`);
    await terminal.shows(/s\.price_gross, upper\(\nupper\(.*\n[^]*Example:/);
  });

  test.each([
    ['an unknown background', {}, 2],
    ['a dark background', { background: '0000/0000/0000' }, 77],
    ['a light background', { background: 'ffff/ffff/dddd' }, 28],
    ['COLORFGBG', { env: { COLORFGBG: '0;15' } }, 28],
    ['.highlight_colors', { args: ['-cmd', '.highlight_colors keyword red bold'] }, 1],
  ])('keywords are coloured for %s', async (_, options, color) => {
    const terminal = await home().terminal(options);
    terminal.type('SELECT name');
    await terminal.ends(`${PROMPT} SELECT name`);
    await terminal.poll(() => terminal.colorOf('SELECT')).toBe(color);
    expect(terminal.colorOf('name')).toBe(-1);
  });

  test('NO_COLOR means none', async () => {
    const terminal = await home().terminal({ env: { NO_COLOR: '1' } });
    terminal.type('SELECT NULL;\roops;\r');
    await terminal.shows(/1 row[^]*Parser Error[^]*❯$/);
    expect(terminal.raw()).not.toMatch(/\x1b\[[\d;]*m/);
  });

  test('Ctrl-C stops the statement, and its progress bar goes', async () => {
    const terminal = await home({ 'long.sql': `SELECT count(*) ${ENDLESS};\nDROP TABLE kept;` }).terminal(BARE);
    terminal.type('CREATE TABLE kept AS SELECT 7;\r');
    for (const input of [`INSERT INTO kept ${ENDLESS};`, `PIVOT (${ENDLESS}) ON i;`, '.read long.sql']) {
      terminal.type(`${control('l')}${input}\r`);
      await terminal.shows(/\d+% ▕.*▏/);
      terminal.type(control('c'));
      await terminal.shows(/\nInterrupt Error: [^]*❯$/);
      expect(terminal.text()).not.toContain('▕');
    }
    terminal.type('.pager off\rFROM range(100000000000000);\r');
    await terminal.shows(/^\d+\n\d+\n/);
    terminal.type(control('c'));
    await terminal.shows(/Interrupt Error: .*\nmemory ❯$/);
    terminal.type('FROM kept;\r');
    await terminal.ends('7', PROMPT);
  });

  test('more than 50 rows go to the pager, which may quit early or be missing', async () => {
    const terminal = await home().terminal({ ...BARE, env: { PAGER: 'wc -l' } });
    terminal.type('FROM range(100, 150);\r');
    await terminal.ends('149', PROMPT);
    terminal.type('FROM range(100, 151);\r');
    await terminal.shows(/151\);\n *51\nmemory ❯$/);
    terminal.type('.pager head -n 2\rFROM range(100000000000000);\r');
    await terminal.ends('0', '1', PROMPT);
    terminal.type('.pager no-such-pager\rFROM range(60);\r');
    await terminal.ends('59', PROMPT);
  });

  test('.edit brings back what the editor saved', async () => {
    const terminal = await home().terminal({ ...BARE, env: { EDITOR: 'printf "SELECT 2;" >>' } });
    terminal.type('SELECT 1;\r.edit\r');
    await terminal.ends(`${PROMPT} SELECT 1;`, '       · SELECT 2;');
  });

  test('a dumb terminal gets prompts and no escapes', async () => {
    const terminal = await home().terminal({ ...BARE, env: { TERM: 'dumb' } });
    terminal.type('SELECT\r');
    await terminal.ends('       ·');
    terminal.type('6 * 7;\r');
    await terminal.ends('42', PROMPT);
    terminal.type(control('d'));
    expect(await terminal.status).toBe(0);
    expect(terminal.raw()).not.toContain('\x1b');
  });
});
