import { SmewError } from '../../engine/errors/error.js';
import { didYouMean } from '../../engine/errors/suggest.js';
import type { Relation } from '../../relational-api/relation/relation.js';
import type { Notebook } from '../cells/notebook.js';
import { UsageError } from '../cells/usage-error.js';
import { expandText } from '../sql/template.js';

const WORD = /"([^"]*)"|'([^']*)'|((?:\{\{.*?\}\}|[^\s=])+)/g;

/** A magic's line as a command and options, each followed by its values. Quotes keep a value with spaces together. */
export class Arguments {
  readonly command: string;
  readonly #notebook: Notebook;
  readonly #magic: string;
  readonly #values = new Map<string, string[]>();

  /** `commands` has the options of each command, and `short` what the one-letter ones stand for. */
  constructor(
    notebook: Notebook,
    magic: string,
    text: string,
    commands: Readonly<Record<string, readonly string[]>>,
    short: Readonly<Record<string, string>>,
  ) {
    const [first, ...words] = text.matchAll(WORD);
    this.command = first?.[0] ?? '';
    this.#notebook = notebook;
    this.#magic = `${magic} ${this.command}`;
    if (!Object.hasOwn(commands, this.command)) {
      const names = Object.keys(commands);
      throw new UsageError(
        `${magic} is followed by one of ${names.join(', ')}${first ? didYouMean(this.command, names) : ''}`,
      );
    }
    const allowed = commands[this.command];
    let values: string[] | undefined;
    for (const [word, ...forms] of words) {
      const option = /^--?[a-z]/i.test(word) ? (short[word] ?? word) : undefined;
      if (option ? !allowed.includes(option) : !values) {
        throw new UsageError(`${this.#magic} does not take "${word}". It takes ${allowed.join(', ') || 'no options'}`);
      }
      if (option) this.#values.set(option, (values = this.#values.get(option) ?? []));
      else values?.push(expandText(forms.join(''), notebook.variables));
    }
  }

  /** The option's values, of which there must be from `least` to `most` if it is given. */
  list(option: string, least: number, most: number): string[] | undefined {
    const values = this.#values.get(option);
    if (!values || (values.length >= least && values.length <= most)) return values;
    const wanted = most === 0 ? 'no value' : most === 1 ? 'one value' : `from ${least} to ${most} values`;
    throw new UsageError(`${option} of ${this.#magic} takes ${wanted}, but has ${values.length}`);
  }

  value(option: string): string | undefined {
    return this.list(option, 1, 1)?.[0];
  }

  missing(option: string): never {
    throw new UsageError(`${this.#magic} needs ${option}`);
  }

  /** The table, variable or file that `--table` and `--schema` name. */
  table(): Relation {
    const { db } = this.#notebook;
    const name = this.value('--table') ?? this.missing('--table');
    const schema = this.value('--schema');
    try {
      return db.table(schema === undefined ? name : [schema, name]);
    } catch (error) {
      const isUnknown = error instanceof SmewError && error.kind === 'Catalog';
      if (isUnknown && schema === undefined && name.includes('.')) return db.table(name.split('.'));
      throw error;
    }
  }
}
