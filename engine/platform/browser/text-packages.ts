import { md5, sha1 } from '@noble/hashes/legacy';
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import * as re2 from 're2js';
import type * as node from '../text-packages.js';

const DIGESTS = { md5, sha1, sha256 };

export const loadRe2: typeof node.loadRe2 = () => re2;
export const loadDigest: typeof node.loadDigest = (name) => (input) => bytesToHex(DIGESTS[name](input));
