// The table functions that describe Parquet files.
import { castValue } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import { ANY, type TableCall, type TableFunction } from '../../functions/record.js';
import { BIGINT, BOOLEAN, listType, structType, VARCHAR } from '../../types/logical-type.js';
import { chunkOf } from '../../vector/build.js';
import { chunkSource, type TableSource } from '../../vector/source.js';
import type { FileSession } from '../format.js';
import type { InputFile } from '../io/input.js';
import { fileSignatures, locateFiles } from '../io/locate.js';
import { bloomFilterExcludes } from './bloom-filter.js';
import { addParquetKey } from './encryption.js';
import { inFooter, readFooter } from './metadata/footer.js';
import { chunkListing, fileListing, keyValueListing, type Listing, schemaListing } from './metadata/listings.js';
import { readSchema } from './metadata/schema.js';
import { storedBytes } from './write/physical.js';

const LISTINGS = {
  parquet_file_metadata: [fileListing, 'The writer, the row count and the size of each Parquet file.'],
  parquet_metadata: [chunkListing, 'The sizes, encodings and statistics of the column chunks of Parquet files.'],
  parquet_schema: [schemaListing, 'The elements of the schemas of Parquet files.'],
  parquet_kv_metadata: [keyValueListing, 'The keys and values that the writers of Parquet files added to them.'],
} as const;

const fullListing: Listing = {
  columns: Object.entries(LISTINGS).map(([name, [{ columns }]]) => ({ name, type: listType(structType(columns)) })),
  rows: (file) => [Object.values(LISTINGS).map(([listing]) => listing.rows(file))],
};

function listingSource(name: string, listing: Listing, files: readonly InputFile[], session: FileSession): TableSource {
  const types = listing.columns.map((column) => column.type);
  const chunks = files.map((file) => {
    session.checkInterrupt();
    const footer = readFooter(file);
    const { leaves } = inFooter(file, () => readSchema(footer.metadata.schema, {}));
    return chunkOf(types, listing.rows({ ...footer, file, leaves, timeZone: session.timeZone }));
  });
  return chunkSource(name, listing.columns, chunks);
}

function listingFunction(name: string, listing: Listing, description: string): TableFunction {
  const signatures = fileSignatures({}, ({ files, session }) => listingSource(name, listing, files, session));
  return { kind: 'table', name, description, example: `${name}('pets.parquet')`, signatures };
}

function probeBloomFilters({ name, arguments: [path, column, probe], ...call }: TableCall): TableSource {
  const session = call.session as FileSession;
  if (probe.value === null) throw new SmewError('InvalidInput', 'A Bloom filter cannot be probed for NULL');
  const listing: Listing = {
    columns: [
      { name: 'file_name', type: VARCHAR },
      { name: 'row_group_id', type: BIGINT },
      { name: 'bloom_filter_excludes', type: BOOLEAN },
    ],
    rows({ file, metadata, leaves }) {
      const leaf = leaves.find((each) => each.path.join('.') === column.value);
      if (!leaf) throw new SmewError('InvalidInput', `"${file.name}" has no column "${String(column.value)}"`);
      const bytes = storedBytes(leaf, castValue(probe, leaf.type, { timeZone: session.timeZone }));
      return metadata.rowGroups.map((group, i) => {
        const chunk = group.columns[leaf.index]?.metadata;
        return [file.name, i, chunk && bytes ? bloomFilterExcludes(file, chunk, bytes) : false];
      });
    },
  };
  return listingSource(name, listing, locateFiles(path, session), session);
}

export const parquetFunctions: readonly TableFunction[] = [
  ...Object.entries(LISTINGS).map(([name, [listing, description]]) => listingFunction(name, listing, description)),
  listingFunction('parquet_full_metadata', fullListing, 'All four listings of each Parquet file, as lists in one row.'),
  {
    kind: 'table',
    name: 'parquet_bloom_probe',
    description: 'For each row group of Parquet files, whether its Bloom filter rules out a value in a column.',
    example: "parquet_bloom_probe('pets.parquet', 'kind', 'dog')",
    signatures: [VARCHAR, listType(VARCHAR)].map((path) => ({
      parameters: { path, column: VARCHAR, value: ANY },
      open: probeBloomFilters,
    })),
  },
  addParquetKey,
];
