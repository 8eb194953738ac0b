import { readerFunction } from '../formats/index.js';
import type { FunctionFamily } from '../functions/record.js';
import { databaseReader } from './database-reader.js';
import { functionListing } from './function-listing.js';
import { objectListings } from './object-listings.js';
import { postgresFunctions } from './postgres-functions.js';
import { sessionFunctions } from './session-functions.js';
import { sessionListings } from './session-listings.js';
import { storageListings } from './storage-listings.js';
import { tableListings } from './table-listings.js';

export const systemFamilies: readonly FunctionFamily[] = [
  { title: 'Session', functions: sessionFunctions },
  { title: 'Catalog', functions: [...tableListings, ...objectListings, functionListing, ...sessionListings] },
  { title: 'Database files', functions: [readerFunction(databaseReader), ...storageListings] },
  { title: 'PostgreSQL compatibility', functions: postgresFunctions },
];
