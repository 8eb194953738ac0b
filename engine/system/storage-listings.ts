import type { FunctionRecord } from '../functions/record.js';
import { PAGE_SIZE } from '../storage/file/space.js';
import { formatByteSize } from '../memory/byte-size.js';
import { databasesOf, listing } from './listing.js';

export const storageListings: readonly FunctionRecord[] = [
  listing({
    name: 'pragma_database_size',
    description: 'Gives the size of each database file and of its log, and the memory that tables take.',
    columns: `database_name, database_size, block_size BIGINT, total_blocks BIGINT, used_blocks BIGINT,
      free_blocks BIGINT, wal_size, memory_usage, memory_limit`,
    rows: (session) =>
      databasesOf(session)
        .filter((database) => !database.temporary)
        .map(({ name, file, overflow }) => {
          const { end = 0, usedBytes = 0 } = file?.blocks.space ?? {};
          return {
            database_name: name,
            database_size: formatByteSize(end),
            block_size: file ? PAGE_SIZE : 0,
            total_blocks: end / PAGE_SIZE,
            used_blocks: usedBytes / PAGE_SIZE,
            free_blocks: (end - usedBytes) / PAGE_SIZE,
            wal_size: formatByteSize(file?.log.length ?? 0),
            memory_usage: formatByteSize(
              overflow ? overflow.memory.used + overflow.memory.cache.used : (file?.store.cache.used ?? 0),
            ),
            memory_limit: session.setting('memory_limit').value,
          };
        }),
  }),
];
