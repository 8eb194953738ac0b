import { locateError } from '../../engine/errors/locate.js';
import { restartStack } from '../../engine/errors/stack.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { parseTypeName } from '../../engine/sql/parse.js';
import { typeFromName } from '../../engine/types/from-name.js';
import type { Field, LogicalType } from '../../engine/types/logical-type.js';
import { numberNode, valueNode } from './nodes.js';
import { rewrite } from './rewrite.js';

/** Runs a parser, and gives its error the line and the caret. */
export function parsed<Syntax>(text: string, parse: (text: string) => Syntax): Syntax {
  try {
    return parse(text);
  } catch (error) {
    throw restartStack(locateError(error, text));
  }
}

export function builtInType(name: string): LogicalType {
  return parsed(name, (text) => typeFromName(parseTypeName(text)));
}

/** How SQL writes a type, given by name or whole. */
export function typeSyntax(type: LogicalType | string): ast.TypeName {
  if (typeof type === 'string') return rewrite(parsed(type, parseTypeName), () => undefined, true);
  const fieldsOf = (fields: readonly Field[]): ast.TypeField[] =>
    fields.map((field) => ({ name: field.name, type: typeSyntax(field.type) }));
  switch (type.id) {
    case 'LIST':
      return { kind: 'list', element: typeSyntax(type.element) };
    case 'ARRAY':
      return { kind: 'array', element: typeSyntax(type.element), size: type.size };
    case 'MAP':
      return { kind: 'map', key: typeSyntax(type.key), value: typeSyntax(type.value) };
    case 'STRUCT':
      return { kind: 'struct', fields: fieldsOf(type.fields) };
    case 'UNION':
      return { kind: 'union', fields: fieldsOf(type.members) };
    case 'ENUM':
      return { kind: 'enum', values: type.labels };
    case 'DECIMAL':
      return { kind: 'named', name: type.id, modifiers: [numberNode(type.width), numberNode(type.scale)] };
    case 'GEOMETRY':
      return { kind: 'named', name: type.id, modifiers: type.crs === undefined ? undefined : [valueNode(type.crs)] };
    case 'VARCHAR':
      return { kind: 'named', name: type.id, collation: type.collation };
    default:
      return { kind: 'named', name: type.id };
  }
}
