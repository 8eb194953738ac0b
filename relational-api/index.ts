/**
 * Smew: an in-process analytical SQL engine, with a lazy typed relational API. Start with `connect`.
 *
 * @packageDocumentation
 */
export { type ErrorKind, SmewError, type SqlPosition } from '../engine/errors/error.js';
export { Interval } from '../engine/host/interval.js';
export type { TypedColumn } from '../engine/host/typed-column.js';
export type { ValueOptions } from '../engine/host/value-out.js';
export type { Appender } from './appender.js';
export type { Chart } from './chart/chart.js';
export type { PlotOptions } from './chart/options.js';
export { connect, type Connection, type ConnectOptions } from './connection.js';
export { col, lit, sql, when } from './expression/builders.js';
export type { Expression } from './expression/expression.js';
export { fn } from './expression/fn.js';
export type { AggregateDefinition, FunctionDefinition, TableFunctionDefinition } from './extension/definitions.js';
export type { Extension } from './extension/extension.js';
export type { PreparedStatement } from './prepared.js';
export type { Bindings } from './query/bindings.js';
export { Relation } from './relation/relation.js';
export { Result } from './result/result.js';
export type { AsyncOptions } from './runner.js';
export { type Column, SqlType, type TypeLike } from './sql-type.js';
