import { SmewError } from '../../engine/errors/error.js';
import { isNumeric } from '../../engine/host/text-table.js';
import { escapeControls } from '../../engine/host/text-width.js';
import { alwaysQuoteName, quoteString } from '../../engine/sql/printer/quote.js';
import type { Field } from '../../engine/types/logical-type.js';
import { typeToString } from '../../engine/types/name.js';
import { isIntegerType } from '../../engine/types/representation.js';
import { checkName } from '../options.js';
import { scriptOf } from '../query/script.js';
import type { Step } from '../query/step.js';
import { findColumn } from '../relation/derive.js';
import { queryStep } from '../relation/source.js';
import type { Runner } from '../runner.js';
import type { Scale } from './figure.js';

/** A column, and the SQL that reads it. */
export interface PlotColumn {
  readonly title: string;
  readonly scale: Scale;
  readonly value: string;
  readonly text: string;
  /** A finite DOUBLE or NULL. Only numbers and times have one. */
  readonly number: string | undefined;
  /** Whether its values have an order of their own, to be kept on an axis. */
  readonly isOrdered: boolean;
  readonly isWhole: boolean;
}

export interface Measure extends PlotColumn {
  readonly number: string;
}

const LONGEST_LABEL = 100;

/** The rows to draw, which its queries call `source_rows`. */
export class Source {
  readonly #runner: Runner;
  readonly #step: Step;
  readonly #constants: Record<string, unknown> = {};

  constructor(runner: Runner, step: Step) {
    this.#runner = runner;
    this.#step = step;
  }

  get columns(): Field[] {
    return this.#step.columns();
  }

  column(wanted: string): PlotColumn {
    const { name, type } = findColumn(this.#step, checkName("A column's name", wanted), 'plot');
    const value = `source_rows.${alwaysQuoteName(name)}`;
    const isTime = type.id === 'DATE' || type.id.startsWith('TIMESTAMP');
    const scale = isNumeric(type) ? 'number' : isTime ? 'time' : 'category';
    const double = isTime ? `epoch_ms(${value}::TIMESTAMP)::DOUBLE` : `${value}::DOUBLE`;
    const mayBeInfinite = isTime || type.id === 'DOUBLE' || type.id === 'FLOAT';
    const number = mayBeInfinite ? `(CASE WHEN isfinite(${value}) THEN ${double} END)` : double;
    return {
      title: labelOf(name),
      scale,
      value,
      text: `${value}::VARCHAR`,
      number: scale === 'category' ? undefined : number,
      isWhole: isIntegerType(type),
      isOrdered: scale !== 'category' || ['ENUM', 'TIME', 'INTERVAL', 'BOOLEAN'].includes(type.id),
    };
  }

  /** A column that has to be of numbers, or with `allowsTime` of times. */
  measure(name: string, allowsTime: boolean): Measure {
    const column = this.column(name);
    if (column.number !== undefined && (allowsTime || column.scale === 'number'))
      return { ...column, number: column.number };
    const type = typeToString(findColumn(this.#step, name, 'plot').type);
    const wanted = allowsTime ? 'numbers or times' : 'numbers';
    throw new SmewError(
      'InvalidInput',
      `plot needs ${wanted} in "${name}", which is ${type}. Cast it, or draw it as the x of a bar chart`,
    );
  }

  /** SQL for a value. */
  constant(value: number | string | readonly unknown[]): string {
    if (typeof value === 'number') return `${quoteString(String(value))}::DOUBLE`;
    const name = `constant_${Object.keys(this.#constants).length}`;
    this.#constants[name] = value;
    return `$${name}`;
  }

  rows<Row extends readonly unknown[]>(sql: string): Row[] {
    const script = scriptOf(sql, [{ ...this.#constants, source_rows: this.#step }]);
    const { composed } = queryStep(this.#runner.session, script);
    const result = this.#runner.run({ kind: 'query', query: composed });
    return result.toRows({ integers: 'number', decimals: 'number' }) as unknown as Row[];
  }
}

/** A value's text as a chart shows it. */
export function labelOf(text: string | null): string {
  if (text === null) return 'NULL';
  if (text === 'NULL' || text === '') return `'${text}'`;
  return escapeControls(text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text);
}
