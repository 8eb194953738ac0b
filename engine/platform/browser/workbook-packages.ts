import { SaxesParser } from 'saxes';
import type * as node from '../workbook-packages.js';
import { unavailable } from './unavailable.js';

export const loadXmlParser: typeof node.loadXmlParser = () => SaxesParser;
export const loadZipWriter: typeof node.loadZipWriter = unavailable('writing a workbook');
