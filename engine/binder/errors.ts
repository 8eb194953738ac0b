import { SmewError } from '../errors/error.js';
import type { SyntaxNode } from '../sql/ast/index.js';

const standing = new WeakSet<SmewError>();

export function binderError(reason: string, at?: SyntaxNode): SmewError {
  return new SmewError('Binder', reason, { offset: at?.offset });
}

/** An error that holds whatever the types and values around it are, such as an unknown name. */
export function standingError(kind: 'Binder' | 'Catalog', reason: string, at?: SyntaxNode): SmewError {
  const error = new SmewError(kind, reason, { offset: at?.offset });
  standing.add(error);
  return error;
}

export function isStanding(error: SmewError): boolean {
  return standing.has(error);
}

/** Gives an error that has no place yet that of `node`. */
export function placed<T>(error: T, node: SyntaxNode): T {
  if (error instanceof SmewError) error.offset ??= node.offset;
  return error;
}

/** Moves an error that arose in other text (a view's, a macro's) to the node that brought the text in. */
export function movedTo<T>(error: T, node: SyntaxNode): T {
  if (error instanceof SmewError) error.offset = node.offset;
  return error;
}
