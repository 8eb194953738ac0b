// Case and accents. SQL maps one code point to one, where JavaScript expands some letters and minds their context.

const BEYOND_ASCII = /[^\0-\x7f]/;
const SPECIAL_CAPITAL = /[İΣ]/;
const MARKS = /\p{M}/gu;

export function isAscii(text: string): boolean {
  return !BEYOND_ASCII.test(text);
}

export function lowerCase(text: string): string {
  return (SPECIAL_CAPITAL.test(text) ? text.replaceAll('İ', 'i').replaceAll('Σ', 'σ') : text).toLowerCase();
}

function upperCaseLetter(letter: string): string {
  if (letter === 'ß') return 'ẞ';
  const capital = letter.toUpperCase();
  if (capital.length === letter.length) return capital;
  // A Greek vowel keeps its iota below.
  const [base, ...marks] = letter.normalize('NFD');
  const composed = (base.toUpperCase() + marks.join('')).normalize('NFC');
  return composed.length === 1 && marks.includes('\u0345') ? composed : letter;
}

export function upperCase(text: string): string {
  const capitals = text.toUpperCase();
  return capitals.length === text.length ? capitals : Array.from(text, upperCaseLetter).join('');
}

export function stripAccents(text: string): string {
  return isAscii(text) ? text : text.normalize('NFD').replace(MARKS, '').normalize('NFC');
}
