import type { AnyNode, Program } from 'acorn';
import type MagicString from 'magic-string';
import { Declarations } from './declarations.js';
import { editorOf, parseModule, SourceError, stripTypes, walk } from './parsers.js';
import { RUNTIME } from './runtime-name.js';

/** A cell as the body of an async function, line for line. */
export interface CompiledCell {
  readonly body: string;
  readonly declarations: Declarations;
}

/** `%name ...` on a line of its own, or assigned to a variable. */
export const MAGIC_LINE = /^(\s*(?:(?:const|let|var)\s+)?[\p{L}_$][\p{L}\p{N}_$]*\s*=\s*|\s*)(%[a-z]\w*(?:\s.*)?)$/isu;

const LOOPS = new Set(['ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement']);

export function compileCell(source: string): CompiledCell {
  const { code, program } = parseCell(source);
  const editor = editorOf(code);
  const declarations = new Declarations(editor);
  const waitingLoops = new Set<AnyNode>();

  walk(program, (node, ancestors) => {
    const scope = ancestors.findLastIndex(startsScope);
    if (node.type === 'ImportExpression') editor.update(node.start, node.start + 'import'.length, `${RUNTIME}.import`);
    if (node.type === 'MetaProperty' && node.meta.name === 'import')
      editor.update(node.start, node.end, `${RUNTIME}.meta`);
    if (node.type === 'AwaitExpression') {
      for (const ancestor of ancestors.slice(scope + 1)) waitingLoops.add(ancestor);
      if (scope < 0) editor.prependRight(node.start, `${RUNTIME}.resume(`).appendLeft(node.end, ')');
    }
    if (LOOPS.has(node.type) && (waitingLoops.has(node) || ('await' in node && node.await))) guardLoop(editor, node);
    if (scope < 0) declarations.lift(node, ancestors);
  });
  returnLastValue(editor, program);
  return { body: editor.toString(), declarations };
}

/** Throws a `SourceError`. */
export function parseCell(source: string): { code: string; program: Program } {
  const parse = (text: string): { code: string; program: Program } => {
    const code = stripTypes(text, true);
    return { code, program: parseModule(code) };
  };
  if (/^\s*\{/.test(source) && /\}\s*$/.test(source)) {
    try {
      return parse(`(${source})`);
    } catch {
      // It is a block, and not an object.
    }
  }
  // Only a line that is not TypeScript is a magic, so that the same text in a template or a comment stays as it is.
  for (const lines = source.split('\n'); ;) {
    try {
      return parse(lines.join('\n'));
    } catch (error) {
      const index = error instanceof SourceError ? error.line - 1 : -1;
      const [, before, magic] = MAGIC_LINE.exec(lines[index] ?? '') ?? [];
      if (!magic) throw error;
      const use = before.includes('=') ? 'assign' : 'display';
      lines[index] = `${before}await ${RUNTIME}.magic(${JSON.stringify(magic.trimEnd())}, '${use}');`;
    }
  }
}

function startsScope(node: AnyNode): boolean {
  return node.type.includes('Function') || node.type === 'StaticBlock';
}

/** Ends a loop that waits, once its cell has been interrupted. A function with such a loop still works if sent elsewhere as text. */
function guardLoop(editor: MagicString, loop: AnyNode): void {
  const { body } = loop as { body: AnyNode };
  editor.prependRight(body.start, `{ globalThis.${RUNTIME}?.resume(); `).appendLeft(body.end, '}');
}

function returnLastValue(editor: MagicString, program: Program): void {
  const last = program.body.findLast((statement) => statement.type !== 'EmptyStatement');
  if (last?.type !== 'ExpressionStatement') return;
  const { start, end } = last.expression;
  editor.prependRight(start, `;return ${RUNTIME}.resume(await (`).appendLeft(end, '))');
}
