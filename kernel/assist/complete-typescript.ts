import { builtinModules } from 'node:module';
import { completePath } from '../../engine/completion/index.js';
import { STEP, type Step } from '../../relational-api/query/step.js';
import type { Variables } from '../cells/variables.js';
import { type Match, type Matches, matching } from './matches.js';
import { lineageOf, memberOf, NAME_AT_END, ownerText, valueAtEnd } from './members.js';
import { isInternal } from './reference.js';

const KEYWORDS =
  `async await break case catch class const continue delete else enum extends false finally for function if
import in instanceof interface let new null of return switch this throw true try type typeof var void while yield`.split(
    /\s/,
  );

const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;
const DECLARED = /\b(?:const|let|var|function|class)\s+([\p{L}_$][\p{L}\p{N}_$]*)/gu;
/** Complete strings, and then a comment or the string that is still open. */
const OPEN_TEXT = /^(?:[^'"/]|\/(?!\/)|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")*(?:\/\/.*|'([^']*)|"([^"]*))$/;

export function completeTypeScript(variables: Variables, text: string, cursor: number): Matches {
  const before = text.slice(0, cursor);
  const open = OPEN_TEXT.exec(before.slice(before.lastIndexOf('\n') + 1));
  if (open) return completeString(variables, before, open[1] ?? open[2]);
  const typed = NAME_AT_END.exec(before.slice(-200))?.[0] ?? '';
  const owner = ownerText(before.slice(0, cursor - typed.length));
  if (owner !== undefined) return matching(text, cursor, NAME_AT_END, membersOf(valueAtEnd(owner, variables), typed));
  const declared = Array.from(text.matchAll(DECLARED)).filter((match) => match.index + match[0].length !== cursor);
  return matching(text, cursor, NAME_AT_END, [
    ...declared.map(([, name]) => ({ text: name, type: 'variable' })),
    ...variables
      .names()
      .sort()
      .map((name) => matchOf(name, variables.get(name), 'variable')),
    ...KEYWORDS.map((keyword) => ({ text: keyword, type: 'keyword' })),
    ...Object.getOwnPropertyNames(globalThis)
      .filter((name) => variables.isBuiltIn(name))
      .sort()
      .map((name) => matchOf(name, memberOf(globalThis, name), 'variable')),
  ]);
}

/** What every object has is offered only once some of its name is typed. */
function membersOf(value: unknown, typed: string): Match[] {
  const isIndexed = (owner: object): boolean =>
    owner !== Array.prototype && (Array.isArray(owner) || ArrayBuffer.isView(owner) || owner instanceof String);
  return lineageOf(value)
    .filter((owner) => typed !== '' || owner !== Object.prototype)
    .flatMap((owner) => (isIndexed(owner) ? [] : Object.getOwnPropertyNames(owner).sort()))
    .filter((name) => IDENTIFIER.test(name) && !isInternal(value, name))
    .filter((name) => typed !== '' || (name !== 'constructor' && !name.startsWith('_')))
    .map((name) => matchOf(name, memberOf(value, name), 'property'));
}

function matchOf(name: string, value: unknown, otherwise: string): Match {
  return { text: name, type: typeof value !== 'function' ? otherwise : /^[A-Z]/.test(name) ? 'class' : 'function' };
}

/** In a string: a module after `import`, a column in the arguments of a relation's verb, and otherwise a path. */
function completeString(variables: Variables, before: string, typed: string | undefined): Matches {
  const end = before.length;
  if (typed === undefined) return { start: end, end, items: [] };
  const head = before.slice(0, end - typed.length - 1);
  const isModule = /\b(?:from\s+|import\s*\(?|require\()$/.test(head) && !/^[./]/.test(typed);
  const names = isModule ? ['smew', ...builtinModules.map((name) => `node:${name}`)] : columnsNear(head, variables);
  const items = names
    .filter((name) => name.startsWith(typed))
    .map((text) => ({ text, type: isModule ? 'module' : 'column' }));
  if (items.length > 0) return { start: end - typed.length, end, items };
  const paths = completePath(typed);
  return {
    start: end - typed.length + paths.start,
    end,
    items: paths.items.map(({ text, kind }) => ({ text, type: kind })),
  };
}

/** The columns of the last relation whose verb the statement calls. */
function columnsNear(head: string, variables: Variables): string[] {
  const owners = head.slice(head.lastIndexOf(';') + 1).matchAll(/([\p{L}\p{N}_$]+)\s*\./gu);
  const steps = Array.from(owners, ([, name]) => lineageOf(variables.get(name))[0] ?? {}).map(
    (value) => Object.getOwnPropertyDescriptor(value, STEP)?.value as Step | undefined,
  );
  return steps.findLast(Boolean)?.knownFields?.map(({ name }) => name) ?? [];
}
