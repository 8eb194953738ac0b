import { complete } from './assist/complete.js';
import { completeness } from './assist/completeness.js';
import { explain } from './assist/explain.js';
import { Executor } from './cells/executor.js';
import { History } from './cells/history.js';
import { Notebook, type NotebookOptions } from './cells/notebook.js';
import { describeError } from './display/error.js';
import type { Frontend } from './frontend.js';
import { kernelInfo } from './protocol/kernel-info.js';
import type { ToMain } from './protocol/link.js';
import type { Content, Request } from './protocol/message.js';
import { warmUp } from './warm-up.js';

type Handler = (request: Request) => Content | undefined | Promise<Content>;

/** Answers shell requests, on the main thread. */
export class Kernel {
  readonly #frontend: Frontend;
  readonly #notebook: Notebook;
  readonly #executor: Executor;
  readonly #handlers: ReadonlyMap<string, Handler>;

  constructor(frontend: Frontend, options: NotebookOptions) {
    const notebook = (this.#notebook = new Notebook(frontend, options));
    const history = new History(options.language);
    this.#frontend = frontend;
    this.#executor = new Executor(notebook, history);
    this.#handlers = new Map<string, Handler>([
      ['kernel_info_request', () => kernelInfo(options.language)],
      ['execute_request', (request) => this.#executor.execute(request.header, codeOf(request), request.content)],
      ['complete_request', (request) => this.#complete(request)],
      ['inspect_request', (request) => this.#inspect(request)],
      ['is_complete_request', (request) => completeness(codeOf(request), options.language)],
      ['history_request', ({ content }) => ({ status: 'ok', history: history.find(content) })],
      ['comm_info_request', () => ({ status: 'ok', comms: {} })],
      ['comm_open', (request) => this.#refuseComm(request)],
    ]);
  }

  serve(): void {
    this.#executor.takeOverProcess();
    this.#frontend.listen((message) => this.#receive(message));
    warmUp(this.#notebook.language);
  }

  #receive(message: ToMain): void {
    if (message.kind === 'request') return void this.#answer(message);
    if (message.kind === 'interrupt') return this.#executor.interrupt();
    try {
      this.#notebook.close();
    } finally {
      this.#frontend.send({ kind: 'close' });
    }
  }

  async #answer(request: Request): Promise<void> {
    let reply: Content | undefined;
    try {
      reply = await this.#handlers.get(request.header.msg_type)?.(request);
    } catch (error) {
      reply = { status: 'error', execution_count: this.#executor.count, ...describeError(error) };
    }
    this.#frontend.send({ kind: 'done', reply, executionCount: this.#executor.count });
  }

  #complete(request: Request): Content {
    const code = codeOf(request);
    const { start, end, items } = complete(this.#notebook, code, cursorOf(request));
    const range = { start: codePoints(code, start), end: codePoints(code, end) };
    return {
      status: 'ok',
      matches: items.map(({ text }) => text),
      cursor_start: range.start,
      cursor_end: range.end,
      metadata: {
        _jupyter_types_experimental: items.map(({ text, type, signature = '' }) => ({
          text,
          type,
          signature,
          ...range,
        })),
      },
    };
  }

  #inspect(request: Request): Content {
    const text = explain(this.#notebook, codeOf(request), cursorOf(request));
    return { status: 'ok', found: text !== undefined, data: text ? { 'text/plain': text } : {}, metadata: {} };
  }

  #refuseComm({ header, content }: Request): undefined {
    const closing = { comm_id: content.comm_id, data: {} };
    this.#frontend.send({ kind: 'publish', type: 'comm_close', content: closing, parent: header });
  }
}

function codeOf({ header, content }: Request): string {
  if (typeof content.code === 'string') return content.code;
  throw new TypeError(`The ${header.msg_type} has no "code"`);
}

/** The cursor in UTF-16 units. The protocol counts code points. */
function cursorOf(request: Request): number {
  const { cursor_pos: position } = request.content;
  const characters = Array.from(codeOf(request));
  return characters.slice(0, typeof position === 'number' ? Math.max(0, position) : undefined).join('').length;
}

function codePoints(code: string, offset: number): number {
  return Array.from(code.slice(0, offset)).length;
}
