import lz4 from 'lz4js';
import type * as node from '../block-codecs.js';

export const loadLz4: typeof node.loadLz4 = () => lz4 as unknown as node.Lz4;
