// Past these a file is refused before anything is allocated for it. docs/parquet.md states them.

export const LARGEST_FOOTER = 2 ** 30;
export const LARGEST_COLUMN_CHUNK = 2 ** 31 - 2 ** 10;
/** In bytes, unpacked. */
export const LARGEST_PAGE = 2 ** 30;
export const MOST_PAGE_VALUES = 2 ** 27;
export const DEEPEST_NESTING = 128;
