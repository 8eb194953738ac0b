import type { AnyNode, ImportDeclaration, Pattern, VariableDeclaration } from 'acorn';
import type MagicString from 'magic-string';
import { SourceError } from './parsers.js';
import { HOISTED, RUNTIME } from './runtime-name.js';

/** Turns a cell's top-level declarations into assignments to the notebook's variables, so that it can run again. */
export class Declarations {
  readonly names = new Set<string>();
  /** Those of `names` that exist from the cell's start. */
  readonly vars = new Set<string>();
  readonly functions = new Set<string>();
  readonly #editor: MagicString;

  constructor(editor: MagicString) {
    this.#editor = editor;
  }

  /** Takes any node that is outside every function. */
  lift(node: AnyNode, ancestors: readonly AnyNode[]): void {
    const parent = ancestors.at(-1);
    const isTopLevel = parent?.type === 'Program' || parent?.type === 'ExportNamedDeclaration';
    switch (node.type) {
      case 'VariableDeclaration':
        if (isTopLevel || node.kind === 'var') this.#liftVariables(node, parent);
        return;
      case 'FunctionDeclaration':
        if (!isTopLevel || !node.id) return;
        this.names.add(node.id.name);
        this.functions.add(node.id.name);
        this.#editor.appendLeft(node.id.end, HOISTED);
        return;
      case 'ClassDeclaration':
        if (!isTopLevel || !node.id) return;
        this.names.add(node.id.name);
        this.#editor.prependRight(node.start, `${node.id.name} = `).appendLeft(node.end, ';');
        return;
      case 'ImportDeclaration':
        return this.#liftImport(node);
      case 'ExportNamedDeclaration':
        if (node.source) this.#refuse(node, 'A cell cannot export from a module; import from it');
        return this.#replace(node.start, node.declaration?.start ?? node.end, ';');
      case 'ExportDefaultDeclaration':
      case 'ExportAllDeclaration':
        return this.#refuse(node, 'A cell has no exports: later cells see all that it declares');
      default:
    }
  }

  #liftVariables(node: VariableDeclaration, parent: AnyNode | undefined): void {
    if (node.kind.includes('using')) return;
    const editor = this.#editor;
    const { declarations } = node;
    for (const { id, init } of declarations) {
      for (const name of namesIn(id)) {
        this.names.add(name);
        if (node.kind === 'var') this.vars.add(name);
      }
      if (!init && node.kind !== 'var') editor.appendLeft(id.end, ' = undefined');
    }
    const keywordEnd = node.start + node.kind.length;
    if (parent && 'left' in parent && parent.left === node) return void editor.update(node.start, keywordEnd, ' ');
    editor.update(node.start, keywordEnd, 'void (').appendLeft(declarations[declarations.length - 1].end, ')');
    const isInLoopHead = parent?.type === 'ForStatement' && parent.init === node;
    if (!isInLoopHead && editor.original[node.end - 1] !== ';') editor.appendLeft(node.end, ';');
  }

  #liftImport({ start, end, specifiers, source }: ImportDeclaration): void {
    const locals = specifiers.map(({ local }) => local.name);
    const wanted = specifiers.map((specifier) => {
      if (specifier.type !== 'ImportSpecifier') return specifier.type === 'ImportDefaultSpecifier' ? 'default' : null;
      return specifier.imported.type === 'Identifier' ? specifier.imported.name : specifier.imported.value;
    });
    for (const name of locals) this.names.add(name);
    const call = `${RUNTIME}.importNames(${source.raw}, ${JSON.stringify(wanted)})`;
    this.#replace(start, end, `;[${locals.join(', ')}] = ${RUNTIME}.resume(await ${call});`);
  }

  /** Keeps the line breaks of what it replaces. */
  #replace(start: number, end: number, text: string): void {
    this.#editor.update(start, end, text + this.#editor.original.slice(start, end).replace(/[^\n]/g, ''));
  }

  #refuse(node: AnyNode, reason: string): never {
    throw new SourceError(reason, this.#editor.original.slice(0, node.start).split('\n').length, 0);
  }
}

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((property) =>
        namesIn(property.type === 'Property' ? property.value : property),
      );
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    default:
      return [];
  }
}
