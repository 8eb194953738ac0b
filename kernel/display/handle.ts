import { randomUUID } from 'node:crypto';
import { checkOptions, FLAG } from '../../relational-api/options.js';
import type { Notebook } from '../cells/notebook.js';
import type { Bundle } from '../protocol/message.js';
import { bundleOf, rawBundle } from './bundle.js';

/** An output that `display` has added. */
export class DisplayHandle {
  readonly #id = randomUUID();
  readonly #notebook: Notebook;
  readonly #draw: (value: unknown) => Bundle;

  constructor(notebook: Notebook, draw: (value: unknown) => Bundle, value: unknown) {
    this.#notebook = notebook;
    this.#draw = draw;
    notebook.execution.display(draw(value), this.#id);
  }

  /** Replaces the output, from any cell. The value is drawn in the way that the first one was. */
  update(value: unknown): void {
    this.#notebook.execution.update(this.#draw(value), this.#id);
  }
}

export function displayFunction(notebook: Notebook): object {
  const display = (value: unknown, options: { readonly raw?: boolean } = {}): DisplayHandle => {
    checkOptions('display', options, { raw: FLAG });
    const draw = (each: unknown): Bundle =>
      typeof each === 'string' ? { 'text/plain': each } : bundleOf(each, notebook.settings);
    return new DisplayHandle(notebook, options.raw ? rawBundle : draw, value);
  };
  const markup = (type: string) => (text: string) =>
    new DisplayHandle(notebook, (each) => rawBundle({ [type]: each, 'text/plain': each }), text);
  const clear = (options: { readonly wait?: boolean } = {}): void => {
    checkOptions('display.clear', options, { wait: FLAG });
    notebook.execution.clear(options.wait ?? false);
  };
  return Object.assign(display, { html: markup('text/html'), markdown: markup('text/markdown'), clear });
}
