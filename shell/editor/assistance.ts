import {
  completePath,
  type CompletionContext,
  type Completions,
  completeSql,
  helpAt,
  helpText,
} from '../../engine/completion/index.js';
import { COMMANDS, findCommands } from '../commands/index.js';
import { isDotCommand } from '../input/script.js';

/** What Tab offers in SQL or in a dot command. */
export function completeInput(text: string, offset: number, context: CompletionContext): Completions {
  if (!isDotCommand(text)) return completeSql(text, offset, context);
  const words = text
    .slice(0, offset)
    .trimStart()
    .match(/'[^']*'?|"[^"]*"?|\S+|(?<=\s)$/g) ?? [''];
  const typed = words[words.length - 1].replace(/^['"]/, '');
  const start = offset - typed.length;
  const among = (choices: readonly { text: string; detail?: string }[]): Completions => ({
    start,
    end: offset,
    items: choices.filter((each) => each.text.startsWith(typed)).map((each) => ({ ...each, kind: 'option' })),
  });
  if (words.length === 1)
    return among(COMMANDS.map(({ name, description }) => ({ text: `.${name}`, detail: description })));

  const [command] = findCommands(words[0].slice(1));
  const completes =
    command?.name === 'help' ? [['shortcuts', ...COMMANDS.map(({ name }) => name)]] : command?.completes;
  if (completes === 'table') {
    const { items } = completeSql('DROP TABLE ', 'DROP TABLE '.length, context);
    return among(items.filter(({ kind }) => kind === 'table' || kind === 'view'));
  }
  if (completes !== 'path') return among((completes?.[words.length - 2] ?? []).map((word) => ({ text: word })));
  const path = completePath(typed);
  const isQuoted = typed !== words[words.length - 1];
  if (isQuoted || !path.items.some((item) => /\s/.test(item.text)))
    return { start: start + path.start, end: offset, items: path.items };
  const quoted = path.items.map((item) => ({
    ...item,
    text: `'${typed.slice(0, path.start)}${item.text}${item.kind === 'file' ? "'" : ''}`,
  }));
  return { start, end: offset, items: quoted };
}

/** What Shift-Tab shows. */
export function describeInput(text: string, offset: number, context: CompletionContext): string[] {
  if (isDotCommand(text)) {
    const [name] = text.trim().slice(1).split(/\s/);
    return findCommands(name).map(({ name, usage = '', description }) => `.${name} ${usage}  ${description}`);
  }
  const help = helpAt(text, offset, context);
  return help ? helpText(help).split('\n') : [];
}
