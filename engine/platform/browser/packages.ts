// A page cannot load a package without waiting, so here they are imported from the start.
import * as arrow from 'apache-arrow';
import { decompress as zstd } from 'fzstd';
import lz4 from 'lz4js';
import type * as node from '../packages.js';

export const loadArrow: typeof node.loadArrow = () => arrow;
export const decompressors: typeof node.decompressors = { lz4: (frame) => lz4.decompress(frame), zstd };
export const loadDanfo: typeof node.loadDanfo = () => undefined;
