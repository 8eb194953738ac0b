import { SmewError } from '../../errors/error.js';
import { loadZipWriter } from '../../platform/workbook-packages.js';
import { encodeText } from '../../types/byte-stream.js';
import type { Field } from '../../types/logical-type.js';
import { chunkValues } from '../../vector/read.js';
import type { ByteSink, FileWriter, RowWriter } from '../format.js';
import { anyOptions, optionError } from '../options.js';
import { columnLetters, MOST_COLUMNS, MOST_ROWS } from './address.js';
import { cellWriter, NUMBER_FORMATS, textCell } from './cell-xml.js';
import { escapeText } from './xml.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const SHEET_PART = 'xl/worksheets/sheet1.xml';
/** Lower numbers are those of Excel's own formats. */
const FIRST_CUSTOM_FORMAT = 164;
const ROWS_AT_ONCE = 1024;
/** The zip file has no Zip64 extension. */
const LARGEST_SHEET = 2 ** 32 - 2 ** 10;

function relationships(targets: Readonly<Record<string, string>>): string {
  const each = Object.entries(targets).map(
    ([kind, target], i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONSHIPS}/${kind}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`;
}

function contentTypes(): string {
  const override = (part: string, kind: string): string =>
    `<Override PartName="/${part}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`;
  return `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
${override('xl/workbook.xml', 'sheet.main')}${override('xl/styles.xml', 'styles')}${override(SHEET_PART, 'worksheet')}
</Types>`;
}

function styles(): string {
  const formats = NUMBER_FORMATS.map(
    (code, i) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + i}" formatCode="${code}"/>`,
  );
  const style = (format: number): string =>
    `<xf numFmtId="${format}" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`;
  return `<styleSheet xmlns="${MAIN}">
<numFmts count="${formats.length}">${formats.join('')}</numFmts>
<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="${formats.length + 1}">${style(0)}${formats.map((_, i) => style(FIRST_CUSTOM_FORMAT + i)).join('')}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;
}

function fixedParts(sheet: string): Record<string, string> {
  const listing = `<sheets><sheet name="${escapeText(sheet)}" sheetId="1" r:id="rId1"/></sheets>`;
  return {
    '[Content_Types].xml': contentTypes(),
    '_rels/.rels': relationships({ officeDocument: 'xl/workbook.xml' }),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}">${listing}</workbook>`,
    'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
    'xl/styles.xml': styles(),
  };
}

/** A date in a column that is too narrow shows as ####. */
function columnWidths(columns: readonly Field[]): string {
  const widths = columns.map(({ name, type }, i) => {
    const width = Math.max(type.id.startsWith('TIMESTAMP') ? 20 : 12, Math.min(name.length + 2, 40));
    return `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`;
  });
  return `<cols>${widths.join('')}</cols>`;
}

/** Writes every other part, and gives the way to add to the sheet. */
function startWorkbook(sheet: string, output: ByteSink): (xml: string, isLast?: boolean) => void {
  const { Zip, ZipDeflate } = loadZipWriter();
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    output.write(bytes);
  });
  const startPart = (name: string, xml: string, isLast: boolean): InstanceType<typeof ZipDeflate> => {
    const part = new ZipDeflate(name, { level: 2 });
    zip.add(part);
    part.push(encodeText(DECLARATION + xml), isLast);
    return part;
  };
  for (const [name, xml] of Object.entries(fixedParts(sheet))) startPart(name, xml, true);
  const part = startPart(SHEET_PART, '', false);
  return (xml, isLast = false) => {
    part.push(encodeText(xml), isLast);
    if (part.size > LARGEST_SHEET)
      throw new SmewError('InvalidInput', 'A sheet cannot be written with more than 4 GiB of XML');
    if (isLast) zip.end();
  };
}

export const xlsxWriter: FileWriter = {
  options: anyOptions('header sheet sheet_row_limit'),
  prepare({ columns, options, session }) {
    const sheet = options.text('sheet') ?? 'Sheet1';
    if (!/^(?!')[^\\/?*:[\]\0-\x1f]{1,31}(?<!')$/.test(sheet))
      throw optionError("The name of a sheet has 1 to 31 characters, none of \\ / ? * : [ ], and no ' at either end");
    if (columns.length > MOST_COLUMNS) throw optionError(`A sheet has at most ${MOST_COLUMNS} columns`);
    const rowLimit = Math.min(options.integer('sheet_row_limit') ?? MOST_ROWS, MOST_ROWS);
    const hasHeader = options.flag('header') ?? true;
    const letters = columns.map((_, i) => columnLetters(i + 1));
    const writers = columns.map((column) => cellWriter(column, session.timeZone));
    return (output): RowWriter => {
      const append = startWorkbook(sheet, output);
      let rowCount = 0;
      const rowXml = (cellAt: (column: number) => string): string => {
        if (++rowCount > rowLimit)
          throw new SmewError(
            'InvalidInput',
            `The sheet can have at most ${rowLimit} rows. Write fewer, or use PARTITION_BY`,
          );
        let xml = `<row r="${rowCount}">`;
        for (let i = 0; i < letters.length; i++) xml += `<c r="${letters[i]}${rowCount}"${cellAt(i)}`;
        return `${xml}</row>`;
      };
      append(`<worksheet xmlns="${MAIN}">${columnWidths(columns)}<sheetData>`);
      if (hasHeader) append(rowXml((i) => textCell(columns[i].name, columns[i].name)));
      return {
        rowsWanted: ROWS_AT_ONCE,
        write(chunk) {
          const values = columns.map((_, i) => chunkValues(chunk, i));
          let xml = '';
          for (let row = 0; row < chunk.count; row++)
            xml += rowXml((i) => (values[i][row] === null ? '/>' : writers[i](values[i][row])));
          append(xml);
        },
        finish: () => append('</sheetData></worksheet>', true),
      };
    };
  },
};
