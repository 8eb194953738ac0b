export type * from './change.js';
export type * from './definition.js';
export * from './expression.js';
export type * from './node.js';
export type * from './query.js';
export type * from './statement.js';
export type * from './table.js';
export type * from './type-name.js';
