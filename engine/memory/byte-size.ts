import { SmewError } from '../errors/error.js';

const UNIT_PREFIXES = 'kmgtp';

/** Reads a size such as '512 MiB' or '2GB'. */
export function parseByteSize(text: string): number {
  const match = /^\s*(\d+\.?\d*(?:e\+?\d+)?|\.\d+)\s*(?:bytes?|b|([kmgtp])(ib|b|(?:ilo|ega|iga|era)bytes?)?)\s*$/i.exec(
    text,
  );
  if (!match) {
    throw new SmewError('Parser', `"${text}" is not a size. Give a number and a unit, such as '512MB' or '2 GiB'`);
  }
  const [, amount, prefix, suffix] = match;
  const power = prefix ? UNIT_PREFIXES.indexOf(prefix.toLowerCase()) + 1 : 0;
  return Math.floor(Number(amount) * (suffix?.toLowerCase() === 'ib' ? 1024 : 1000) ** power);
}

export function formatByteSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} ${bytes === 1 ? 'byte' : 'bytes'}`;
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), UNIT_PREFIXES.length);
  const amount = Math.floor((10 * bytes) / 1024 ** power) / 10;
  return `${amount.toFixed(1)} ${UNIT_PREFIXES[power - 1].toUpperCase()}iB`;
}
