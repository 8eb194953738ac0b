// The XML parts of a workbook, and the escapes in their text.
import { loadXmlParser } from '../../platform/workbook-packages.js';
import { asDamage, Damage, locateDamage } from '../damage.js';
import type { InputFile } from '../io/input.js';
import { type ArchiveEntry, listArchive, unpackEntry } from './archive.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their prefix. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

/** The parser keeps a tag or a text whole until it ends, and a stack of the open elements. */
const LONGEST_TOKEN = 4 << 20;
const DEEPEST_NESTING = 128;

const LONE_SURROGATE = /\p{Surrogate}/gu;

/** A workbook writes a character that XML cannot hold as `_x000D_`. */
export function decodeEscapes(text: string): string {
  const decoded = text.includes('_x')
    ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    : text;
  return decoded.replace(LONE_SURROGATE, '\ufffd');
}

export function escapeText(text: string): string {
  return text.replace(/[&<>"\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[\da-fA-F]{4})/g, (character) => {
    const code = character.charCodeAt(0);
    return '&<>"'.includes(character) ? `&#${code};` : `_x${code.toString(16).toUpperCase().padStart(4, '0')}_`;
  });
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** A zip file of XML parts. */
export class Parts {
  readonly #entries: ReadonlyMap<string, ArchiveEntry>;

  constructor(
    readonly file: InputFile,
    readonly checkInterrupt: () => void,
  ) {
    this.#entries = this.locate(undefined, () => listArchive(file));
  }

  locate<Result>(part: string | undefined, work: () => Result): Result {
    return locateDamage(() => `${part ? `${part} in ` : ''}the workbook "${this.file.name}"`, work);
  }

  parse(part: string, handler: XmlHandler): void {
    this.locate(part, () => {
      const entry = this.#entries.get(part.toLowerCase());
      if (!entry) throw new Damage('it is missing');
      const parser = new (loadXmlParser())({ position: false, xmlns: false } as const);
      let depth = 0;
      let sinceTag = 0;
      parser.on('opentag', ({ name, attributes }) => {
        if (++depth > DEEPEST_NESTING) throw new Damage(`it is nested more than ${DEEPEST_NESTING} levels deep`);
        sinceTag = 0;
        handler.open(localName(name), attributes);
      });
      parser.on('closetag', ({ name }) => {
        depth--;
        handler.close?.(localName(name));
      });
      parser.on('text', (text) => handler.text?.(text));
      parser.on('cdata', (text) => handler.text?.(text));
      parser.on('error', (error) => {
        throw new Damage(`its XML is malformed (${error.message})`);
      });
      let decoder: InstanceType<typeof TextDecoder> | undefined;
      unpackEntry(this.file, entry, (piece) => {
        this.checkInterrupt();
        if ((sinceTag += piece.length) > LONGEST_TOKEN) throw new Damage('it has a text or a tag of more than 4 MiB');
        decoder ??= new TextDecoder(piece[0] === 0xff ? 'utf-16le' : piece[0] === 0xfe ? 'utf-16be' : 'utf-8', {
          fatal: true,
        });
        parser.write(asDamage('its text is malformed', () => decoder?.decode(piece, { stream: true }) ?? ''));
      });
      parser.close();
    });
  }
}
