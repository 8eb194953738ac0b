import type { FunctionFamily } from '../functions/record.js';
import { functionListing } from './function-listing.js';
import { objectListings } from './object-listings.js';
import { postgresFunctions } from './postgres-functions.js';
import { sessionFunctions } from './session-functions.js';
import { sessionListings } from './session-listings.js';
import { tableListings } from './table-listings.js';

export const systemFamilies: readonly FunctionFamily[] = [
  { title: 'Session', functions: sessionFunctions },
  { title: 'Catalog', functions: [...tableListings, ...objectListings, functionListing, ...sessionListings] },
  { title: 'PostgreSQL compatibility', functions: postgresFunctions },
];
