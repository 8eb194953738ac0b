export function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

const ZONE_NAME = /[\w/+-]*/y;

/** A cursor over text, with the pieces that dates, times and intervals are made of. */
export class Scanner {
  text = '';
  position = 0;

  /** Starts on another text. Parsers keep one scanner, since they run once per row. */
  reset(text: string): this {
    this.text = text;
    this.position = 0;
    return this;
  }

  atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** The next code unit, or -1 at the end. */
  peek(): number {
    return this.position < this.text.length ? this.text.charCodeAt(this.position) : -1;
  }

  take(character: string): boolean {
    if (this.peek() !== character.charCodeAt(0)) return false;
    this.position++;
    return true;
  }

  /** Takes a lower-case word, written in any case. */
  takeWord(word: string): boolean {
    if (this.text.slice(this.position, this.position + word.length).toLowerCase() !== word) return false;
    this.position += word.length;
    return true;
  }

  /** Takes what a sticky pattern matches here, which may be nothing. */
  takeMatch(pattern: RegExp): string {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text)?.[0] ?? '';
    this.position += match.length;
    return match;
  }

  skipSpaces(): void {
    while (isSpace(this.peek())) this.position++;
  }

  /** Whether nothing but white space is left. */
  finish(): boolean {
    this.skipSpaces();
    return this.atEnd();
  }

  /** Reads up to `limit` digits, or gives -1 when there is none. */
  number(limit: number): number {
    const { text, position: start } = this;
    const end = Math.min(text.length, start + limit);
    let position = start;
    let value = 0;
    while (position < end && isDigit(text.charCodeAt(position))) value = value * 10 + text.charCodeAt(position++) - 48;
    this.position = position;
    return position === start ? -1 : value;
  }

  /** Reads the digits after a decimal point as nanoseconds, and drops any beyond the ninth. */
  fraction(): number {
    let nanos = 0;
    for (let scale = 100_000_000; isDigit(this.peek()); scale = (scale / 10) | 0) {
      nanos += (this.text.charCodeAt(this.position++) - 48) * scale;
    }
    return nanos;
  }

  /** Reads ±HH[[:]MM[:SS]] as seconds east of UTC. Where there is none, it stays in place. */
  offset(): number | undefined {
    const start = this.position;
    const sign = this.take('+') ? 1 : this.take('-') ? -1 : 0;
    const hours = sign === 0 ? -1 : this.#pair();
    if (hours < 0) {
      this.position = start;
      return undefined;
    }
    const separated = this.take(':');
    const minutes = this.#pair();
    const seconds = separated && minutes >= 0 && this.take(':') ? Math.max(this.#pair(), 0) : 0;

    return sign * (hours * 3600 + Math.max(minutes, 0) * 60 + seconds) + 0;
  }

  zoneName(): string {
    return this.takeMatch(ZONE_NAME);
  }

  #pair(): number {
    return isDigit(this.text.charCodeAt(this.position + 1)) ? this.number(2) : -1;
  }
}
