// Help while typing SQL. Nothing here runs a query or any of the user's code, and unfinished SQL is never an error.
// Offsets count UTF-16 units.

export { completeSql } from './complete.js';
export { completeness, type Completeness } from './completeness.js';
export { type Help, helpAt, helpText } from './help.js';
export type { Completion, CompletionKind, Completions } from './item.js';
export { completePath } from './paths.js';
export type { CompletionContext } from './surroundings.js';
