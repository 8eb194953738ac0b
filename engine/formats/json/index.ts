import type { FileFormat } from '../format.js';
import { anyOptions } from '../options.js';
import { prepareJson } from './reader.js';
import { jsonWriter } from './writer.js';

const FRAMING_OPTIONS = anyOptions('compression format ignore_errors maximum_object_size');
const OPTIONS = {
  ...FRAMING_OPTIONS,
  ...anyOptions(
    `auto_detect columns convert_strings_to_integers dateformat date_format field_appearance_threshold
     map_inference_threshold maximum_depth maximum_sample_files records sample_size timestampformat timestamp_format`,
  ),
};

export const jsonFormat: FileFormat = {
  name: 'json',
  extensions: ['json', 'jsonl', 'ndjson'],
  readers: [
    {
      name: 'read_json',
      aliases: ['read_json_auto'],
      description: 'The rows of JSON files that hold an array or a series of values, with a column for each key.',
      example: "read_json('pets.json')",
      options: OPTIONS,
      copyOptions: anyOptions('array'),
      prepare: (call) => prepareJson(call, {}),
    },
    {
      name: 'read_ndjson',
      aliases: ['read_ndjson_auto'],
      description: 'As read_json, for files with one value on each line.',
      example: "read_ndjson('pets.json')",
      options: OPTIONS,
      prepare: (call) => prepareJson(call, { format: 'newline_delimited' }),
    },
    {
      name: 'read_json_objects',
      aliases: ['read_json_objects_auto'],
      description: 'The text of each value in JSON files.',
      example: "read_json_objects('pets.json')",
      options: FRAMING_OPTIONS,
      prepare: (call) => prepareJson(call, { isVerbatim: true }),
    },
    {
      name: 'read_ndjson_objects',
      description: 'The text of each line in files with one JSON value on each.',
      example: "read_ndjson_objects('pets.json')",
      options: FRAMING_OPTIONS,
      prepare: (call) => prepareJson(call, { isVerbatim: true, format: 'newline_delimited' }),
    },
  ],
  writer: jsonWriter,
};
