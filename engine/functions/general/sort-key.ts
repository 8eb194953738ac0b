import { bitPattern } from '../../casts/binary.js';
import { SmewError } from '../../errors/error.js';
import { ByteWriter } from '../../types/byte-stream.js';
import { BIGINT, BLOB, INTEGER, type LogicalType, UBIGINT, UTINYINT } from '../../types/logical-type.js';
import { isIntegerType } from '../../types/representation.js';
import { bitWidthOf, isFloatType, isUnsignedType } from '../../types/traits.js';
import type { Int, Interval, MapEntry, TimeWithZone, UnionValue, Value } from '../../types/value.js';
import { ANY, type Binding, type CallSite, type FunctionRecord } from '../record.js';
import { physicalForm } from './physical.js';

interface Ordering {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

const END = 0;
const ESCAPE = 1;
const MAX_OFFSET_MICROS = (16 * 3600 - 1) * 1e6;

/** Writes bytes that compare as the values do. A descending key has them inverted. */
class KeyWriter {
  readonly #output: ByteWriter;
  readonly #descending: boolean;

  constructor(output: ByteWriter, descending: boolean) {
    this.#output = output;
    this.#descending = descending;
  }

  /** Within a nested value, NULL is the greatest whatever the key says. */
  value(type: LogicalType, value: Value, nullsFirst = this.#descending): void {
    this.#output.byte((value === null) === nullsFirst ? 1 : 2);
    if (value !== null) this.#content(type, value);
  }

  #content(type: LogicalType, value: Value): void {
    switch (type.id) {
      case 'LIST':
      case 'ARRAY':
        for (const element of value as Value[]) this.value(type.element, element);
        return this.#byte(END);
      case 'MAP':
        for (const entry of value as MapEntry[]) {
          this.#output.byte(this.#descending ? 2 : 1);
          this.value(type.key, entry[0]);
          this.value(type.value, entry[1]);
        }
        return this.#byte(END);
      case 'STRUCT':
        return type.fields.forEach((field, i) => this.value(field.type, (value as Value[])[i]));
      case 'UNION': {
        const union = value as UnionValue;
        this.value(UTINYINT, union.tag);
        return type.members.forEach((member, i) => this.value(member.type, union.tag === i ? union.value : null));
      }
      case 'INTERVAL':
        this.#number(INTEGER, (value as Interval).months);
        this.#number(INTEGER, (value as Interval).days);
        return this.#number(BIGINT, (value as Interval).micros);
      case 'TIMETZ': {
        const { micros, offset } = value as TimeWithZone;
        return this.#number(UBIGINT, utcOrder(micros, offset));
      }
      case 'VARIANT':
        throw new SmewError('NotImplemented', 'create_sort_key of a VARIANT is not supported');
    }
    const form = physicalForm(type, value);
    if (form instanceof Uint8Array) this.#bytes(form, type.id === 'VARCHAR' || type.id === 'JSON');
    else this.#number(form.type, form.number);
  }

  /** UTF-8 has no byte 0xFF, so text can shift every byte up to keep END free; other bytes need an escape. */
  #bytes(bytes: Uint8Array, isText: boolean): void {
    for (const byte of bytes) {
      if (!isText && byte <= ESCAPE) this.#byte(ESCAPE);
      this.#byte(isText ? byte + 1 : byte);
    }
    this.#byte(END);
  }

  #number(type: LogicalType, number: Int): void {
    const width = BigInt(bitWidthOf(type));
    const signBit = 1n << (width - 1n);
    let pattern = bitPattern(type, number);
    if (isFloatType(type) && number < 0) pattern = ~pattern;
    else if (isFloatType(type) || (isIntegerType(type) && !isUnsignedType(type))) pattern ^= signBit;
    for (let shift = width - 8n; shift >= 0n; shift -= 8n) this.#byte(Number((pattern >> shift) & 0xffn));
  }

  #byte(byte: number): void {
    this.#output.byte(this.#descending ? ~byte : byte);
  }
}

function utcOrder(micros: number, offset: number): bigint {
  return (BigInt(micros - offset * 1e6 + MAX_OFFSET_MICROS) << 24n) + BigInt(MAX_OFFSET_MICROS / 1e6 - offset);
}

function bindOrderings({ arguments: written }: CallSite): Binding {
  const usage = "create_sort_key takes pairs of a value and a constant order, such as 'ASC NULLS LAST'";
  if (written.length % 2 !== 0) throw new SmewError('Binder', usage);
  const orderings = written
    .filter((_, i) => i % 2 === 1)
    .map((argument): Ordering => {
      const match = /^(asc|desc)(?:ending)?[ _]nulls[ _](first|last)$/.exec(String(argument.constant()).toLowerCase());
      if (!match) throw new SmewError('Binder', usage);
      return { descending: match[1] === 'desc', nullsFirst: match[2] === 'first' };
    });
  return { data: orderings };
}

export const sortKeyFunction: FunctionRecord = {
  kind: 'scalar',
  name: 'create_sort_key',
  description: 'Makes a BLOB that sorts as the values do in the orders given after each.',
  example: "create_sort_key('abc', 'ASC NULLS LAST', 1, 'DESC NULLS FIRST')",
  signatures: [
    {
      parameters: { value: ANY },
      rest: ANY,
      returns: BLOB,
      handlesNulls: true,
      bind: bindOrderings,
      prepare({ types, data }) {
        const orderings = data as Ordering[];
        const output = new ByteWriter();
        const writers = orderings.map(({ descending }) => new KeyWriter(output, descending));
        return (...values: Value[]) => {
          writers.forEach((writer, i) => writer.value(types[2 * i], values[2 * i], orderings[i].nullsFirst));
          return output.take();
        };
      },
    },
  ],
};
