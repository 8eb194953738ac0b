// Options that CSV and JSON share.
import { parsePattern } from '../../temporal/pattern.js';
import type { Field } from '../../types/logical-type.js';
import type { FileSession } from '../format.js';
import type { Options } from '../options.js';

export function givenFormats(options: Options): { dateFormat?: string; timestampFormat?: string } {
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
