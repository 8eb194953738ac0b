// Loads, at their first use, the packages behind Excel workbooks.
import { createRequire } from 'node:module';
import type * as Fflate from 'fflate';
import type * as Saxes from 'saxes';

const requirePackage = createRequire(import.meta.url);

export function loadXmlParser(): typeof Saxes.SaxesParser {
  return (requirePackage('saxes') as typeof Saxes).SaxesParser;
}

export function loadZipWriter(): Pick<typeof Fflate, 'Zip' | 'ZipDeflate'> {
  return requirePackage('fflate') as typeof Fflate;
}
