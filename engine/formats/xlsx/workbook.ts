// What the sheets of a workbook share: their names, the strings and the styles.
import { Damage } from '../damage.js';
import { type NumberKind, numberKindOf } from './serial.js';
import { type Attributes, decodeEscapes, type Parts } from './xml.js';

export interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly isHidden: boolean;
}

export interface Workbook {
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** What a number is in each style. */
  readonly styles: readonly NumberKind[];
  /** Days count from 1904, as old versions for the Mac had it. */
  readonly uses1904: boolean;
}

interface Relationship {
  readonly id: string | undefined;
  readonly kind: string;
  readonly part: string;
}

function relationshipsOf(parts: Parts, owner: string): Relationship[] {
  const found: Relationship[] = [];
  parts.parse(
    owner.replace(/[^/]*$/, (name) => `_rels/${name}.rels`),
    {
      open(name, attributes) {
        if (name !== 'Relationship') return;
        const { Id: id, Type = '', Target = '' } = attributes;
        const path: string[] = Target.startsWith('/') ? [] : owner.split('/').slice(0, -1);
        for (const step of Target.split('/')) {
          if (step === '..') path.pop();
          else if (step !== '' && step !== '.') path.push(step);
        }
        found.push({ id, kind: Type.slice(Type.lastIndexOf('/') + 1), part: path.join('/') });
      },
    },
  );
  return found;
}

function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

export function readWorkbook(parts: Parts): Workbook {
  const main = relationshipsOf(parts, '').find(({ kind }) => kind === 'officeDocument')?.part ?? 'xl/workbook.xml';
  const related = relationshipsOf(parts, main);
  const sheets: Sheet[] = [];
  let uses1904 = false;
  const addSheet = (attributes: Attributes): void => {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    const part = related.find((each) => each.id === id && each.kind === 'worksheet')?.part;
    const name = decodeEscapes(attributes.name ?? '');
    if (part) sheets.push({ name, part, isHidden: (attributes.state ?? 'visible') !== 'visible' });
  };
  parts.parse(main, {
    open(name, attributes) {
      if (name === 'sheet') addSheet(attributes);
      else if (name === 'workbookPr') uses1904 ||= isTrue(attributes.date1904);
    },
    close(name) {
      if (name === 'workbook' && sheets.length === 0) throw new Damage('it lists no worksheet');
    },
  });
  const [strings, styles] = ['sharedStrings', 'styles'].map((kind) => related.find((each) => each.kind === kind)?.part);
  return {
    sheets,
    strings: strings ? readStrings(parts, strings) : [],
    styles: styles ? readStyles(parts, styles) : [],
    uses1904,
  };
}

/** Gathers the text of the runs of a string, without its phonetic guides. */
export class RichText {
  #text = '';
  #isInText = false;
  #isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.#isPhonetic = true;
    this.#isInText = (name === 't' || name === 'v') && !this.#isPhonetic;
  }

  close(name: string): void {
    if (name === 'rPh') this.#isPhonetic = false;
    this.#isInText = false;
  }

  add(text: string): void {
    if (this.#isInText) this.#text += text;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return text;
  }
}

function readStrings(parts: Parts, part: string): string[] {
  const strings: string[] = [];
  const text = new RichText();
  parts.parse(part, {
    open: (name) => text.open(name),
    text: (piece) => text.add(piece),
    close: (name) => (name === 'si' ? void strings.push(decodeEscapes(text.take())) : text.close(name)),
  });
  return strings;
}

function readStyles(parts: Parts, part: string): NumberKind[] {
  const codes = new Map<number, string>();
  const formats: number[] = [];
  let section = '';
  parts.parse(part, {
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      const { numFmtId = '0', formatCode = '' } = attributes;
      if (name === 'numFmt' && section === 'numFmts') codes.set(Number(numFmtId), formatCode);
      if (name === 'xf' && section === 'cellXfs') formats.push(Number(numFmtId));
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return formats.map((id) => numberKindOf(id, codes.get(id)));
}
