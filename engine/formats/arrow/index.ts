import type { FileFormat, FileReader } from '../format.js';
import { ArrowFileSource } from './source.js';
import { arrowWriter } from './writer.js';

const reader: FileReader = {
  name: 'read_arrow',
  description: 'The rows of Arrow IPC files or streams.',
  example: "read_arrow('pets.arrow')",
  options: {},
  prepare: () => (file) => new ArrowFileSource(file),
};

export const arrowFormat: FileFormat = {
  name: 'arrow',
  extensions: ['arrow', 'feather', 'ipc'],
  readers: [reader],
  writer: arrowWriter('file'),
};

export const arrowStreamFormat: FileFormat = {
  name: 'arrows',
  extensions: ['arrows'],
  readers: [reader],
  writer: arrowWriter('stream'),
};
