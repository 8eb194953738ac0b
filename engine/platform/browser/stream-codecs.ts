import * as fzstd from 'fzstd';
import * as pako from 'pako';
import type * as node from '../stream-codecs.js';

export const loadPako: typeof node.loadPako = () => pako;
export const loadFzstd: typeof node.loadFzstd = () => fzstd;
