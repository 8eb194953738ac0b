import { bundleOf } from '../display/bundle.js';
import { DisplayHandle } from '../display/handle.js';
import type { Bundle } from '../protocol/message.js';
import type { Settings } from './settings.js';

/** What a cell or a magic comes to. */
export interface Answer {
  /** What `_` becomes. */
  readonly value?: unknown;
  /** What to show, where that is not simply the value. */
  readonly bundle?: Bundle;
}

export function textAnswer(text: string): Answer {
  return { bundle: { 'text/plain': text } };
}

/** The answer with its bundle, if it has anything to show. Drawing a relation runs it. */
export function drawn({ value, bundle }: Answer, settings: Settings): Answer {
  if (value instanceof DisplayHandle) return {};
  return { value, bundle: bundle ?? (value === undefined ? undefined : bundleOf(value, settings)) };
}
