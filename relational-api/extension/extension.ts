import { SmewError } from '../../engine/errors/error.js';
import type { Connection } from '../connection.js';

/** The version of the interface that extensions are written against. It changes only when old ones would break. */
const API_VERSION = 1;

/**
 * A set of functions, types and replacement scans that `Connection.use` installs together.
 *
 * @example
 * const shout: Extension = {
 *   name: 'shout',
 *   apiVersion: 1,
 *   install(db) {
 *     db.createFunction({ name: 'shout', parameters: ['VARCHAR'], returns: 'VARCHAR', evaluate: (text) => `${text}!` });
 *   },
 * };
 */
export interface Extension {
  readonly name: string;
  /** The version of Smew's extension interface that it was written for, which is 1. */
  readonly apiVersion: number;
  install(db: Connection): void;
}

/** @internal */
export function checkExtension(extension: Extension): void {
  if (typeof extension?.name !== 'string' || typeof extension.install !== 'function') {
    throw new SmewError('InvalidInput', 'An extension is an object with a name, an apiVersion and an install function');
  }
  const { name, apiVersion } = extension;
  if (apiVersion === API_VERSION) return;
  const fix = apiVersion > API_VERSION ? 'upgrade Smew' : 'upgrade the extension';
  const reason = `The extension "${name}" is for version ${apiVersion} of the extension interface, but this Smew has version ${API_VERSION}; ${fix}`;
  throw new SmewError('InvalidInput', reason);
}
