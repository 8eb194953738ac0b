import { usageError } from '../command-error.js';

const WORD = /'([^']*)'|"((?:[^"\\]|\\.)*)"|(\S+)/gs;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '\\': '\\', '"': '"' };

/** The words of a dot command. Quotes hold spaces, and double quotes also take `\n`, `\r`, `\t`, `\\` and `\"`. */
export function splitWords(line: string): string[] {
  return Array.from(line.matchAll(WORD), ([, single, double, bare]: (string | undefined)[]) => {
    if (bare && /^['"]/.test(bare)) throw usageError(`The quote before ${bare.slice(1)} is not closed`);
    return single ?? bare ?? unescape(double ?? '');
  });
}

export function unescape(text: string): string {
  return text.replace(/\\([nrt\\"])/g, (_, letter: string) => ESCAPES[letter]);
}
