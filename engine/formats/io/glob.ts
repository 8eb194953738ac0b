import { SmewError } from '../../errors/error.js';
import { files } from '../../platform/files.js';

export function isPattern(path: string): boolean {
  return /[*?[]/.test(path);
}

/** The files that a path with `*`, `?`, `[a-z]` and `**` matches, in order of name. */
export function expandGlob(pattern: string): string[] {
  if (!isPattern(pattern)) return isFile(pattern) ? [pattern] : [];
  const parts = pattern.split('/');
  if (parts.filter((part) => part === '**').length > 1) {
    throw new SmewError('IO', `The pattern "${pattern}" has ** more than once`);
  }
  if (parts.at(-1) === '**') parts.push('*');
  let prefixes = [''];
  for (const [i, part] of parts.entries()) {
    const ending = i === parts.length - 1 ? '' : '/';
    if (part === '**') prefixes = prefixes.flatMap(foldersWithin);
    else if (part === '' && i > 0) continue;
    else prefixes = prefixes.flatMap((prefix) => matchesIn(prefix, part).map((name) => prefix + name + ending));
  }
  const found = prefixes.filter(isFile).sort();
  // A name such as `report [final].csv` is meant as it stands.
  return found.length === 0 && isFile(pattern) ? [pattern] : found;
}

/** Every file in a folder and below it. */
export function filesWithin(folder: string): string[] {
  return foldersWithin(`${folder}/`)
    .flatMap((prefix) => namesIn(prefix).map((name) => prefix + name))
    .filter(isFile);
}

function isFile(path: string): boolean {
  return files.status(path)?.isFolder === false;
}

function namesIn(prefix: string): string[] {
  return files.status(prefix || '.')?.isFolder ? files.list(prefix || '.') : [];
}

function matchesIn(prefix: string, part: string): string[] {
  if (!isPattern(part)) return [part];
  const tests = part.match(/\\.|\[!?\]?[^\]]*\]|./gsu)?.map(characterTest) ?? [];
  return namesIn(prefix).filter((name) => matches(tests, [...name]));
}

/** A folder and all below it. Links to folders are not followed, since they may form a loop. */
function foldersWithin(prefix: string): string[] {
  const real = files.canonical(prefix || '.');
  const isOwnFolder = (name: string): boolean => {
    if (!files.status(prefix + name)?.isFolder) return false;
    const path = files.canonical(prefix + name);
    return path.startsWith(real) && path.slice(real.length).replace(/^[/\\]/, '') === name;
  };
  const children = namesIn(prefix).filter(isOwnFolder);
  return [prefix, ...children.flatMap((name) => foldersWithin(`${prefix}${name}/`))];
}

type CharacterTest = '*' | ((character: string) => boolean);

function characterTest(token: string): CharacterTest {
  if (token === '*') return token;
  if (token === '?') return () => true;
  if (token[0] !== '[' || token.length === 1) return (character) => character === token.replace(/^\\(?=.)/s, '');
  const isNegated = token[1] === '!';
  const ranges = [...token.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  return (character) => ranges.some(([, low, high = low]) => character >= low && character <= high) !== isNegated;
}

/** Only the latest star is ever tried again, which keeps the time quadratic at worst. */
function matches(tests: readonly CharacterTest[], name: readonly string[]): boolean {
  let star = -1;
  let starAt = 0;
  let next = 0;
  for (let at = 0; at < name.length;) {
    const test = tests[next];
    if (test === '*') {
      star = ++next;
      starAt = at;
    } else if (test?.(name[at])) {
      next++;
      at++;
    } else if (star < 0) return false;
    else [next, at] = [star, ++starAt];
  }
  return tests.slice(next).every((test) => test === '*');
}
