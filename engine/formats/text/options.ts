// Options that CSV and JSON share.
import { parsePattern } from '../../temporal/pattern.js';
import type { Field, LogicalType } from '../../types/logical-type.js';
import type { FileSession } from '../format.js';
import type { Options } from '../options.js';

export interface GivenFormats {
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
}

export function formatFor({ id }: LogicalType, { dateFormat, timestampFormat }: GivenFormats): string | undefined {
  if (id === 'DATE') return dateFormat;
  return id.startsWith('TIMESTAMP') ? timestampFormat : undefined;
}

export function givenFormats(options: Options): GivenFormats {
  const [dateFormat, timestampFormat] = ['date', 'timestamp'].map((kind) => {
    const format = options.text(`${kind}format`, `${kind}_format`);
    if (format === undefined || /^(auto|iso)$/i.test(format)) return undefined;
    parsePattern(format);
    return format;
  });
  return { dateFormat, timestampFormat };
}

export function declaredColumns(options: Options, session: FileSession): Field[] | undefined {
  return options.entries('columns')?.map(([name, type]) => ({ name, type: session.resolveType(type) }));
}
