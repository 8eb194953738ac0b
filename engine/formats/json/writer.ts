import { toJson } from '../../json/encode.js';
import { printString } from '../../json/print.js';
import { chunkValues } from '../../vector/read.js';
import type { FileWriter } from '../format.js';
import { anyOptions } from '../options.js';
import { LineBuffer } from '../text/line-buffer.js';
import { formatterMaker } from '../text/value-text.js';

/** An object for each row: one to a line, or with ARRAY as the elements of one array. */
export const jsonWriter: FileWriter = {
  isText: true,
  options: anyOptions('array compression dateformat date_format timestampformat timestamp_format'),
  prepare(call) {
    const formatterOf = formatterMaker(call);
    const labels = call.columns.map(({ name }, i) => `${i === 0 ? '{' : ','}${printString(name)}:`);
    const encoders = call.columns.map(({ type }) => toJson(type, formatterOf));
    const isArray = call.options.flag('array') ?? false;
    const buffer = new LineBuffer();
    return (output) => {
      let opening = '[\n\t';
      return {
        write(chunk) {
          const columns = encoders.map((_, column) => chunkValues(chunk, column));
          for (let row = 0; row < chunk.count; row++) {
            let line = isArray ? opening : '';
            for (let i = 0; i < columns.length; i++) line += labels[i] + encoders[i](columns[i][row]);
            buffer.addText(isArray ? `${line}}` : `${line}}\n`);
            opening = ',\n\t';
            if (buffer.isFull) buffer.flush(output);
          }
          buffer.flush(output);
        },
        finish() {
          if (isArray) buffer.addText(opening.startsWith('[') ? '[]\n' : '\n]\n');
          buffer.flush(output);
        },
      };
    };
  },
};
