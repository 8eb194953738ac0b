import { unreachable } from '../../errors/error.js';
import type { Alter, AlterAction, Comment, Drop } from '../ast/index.js';
import { columnText, tableConstraintText } from './create.js';
import { clauseText } from './query.js';
import { quoteName, quotePath, quoteString } from './quote.js';
import { type Style, words } from './style.js';
import { typeText } from './type-name.js';

export function alterText({ object, ifExists, name, action }: Alter, style: Style): string {
  return words('ALTER', object.toUpperCase(), ifExists && 'IF EXISTS', quotePath(name), actionText(action, style));
}

function actionText(action: AlterAction, style: Style): string {
  switch (action.kind) {
    case 'rename':
      return `RENAME TO ${quoteName(action.to)}`;
    case 'renameColumn':
      return `RENAME COLUMN ${quotePath(action.path)} TO ${quoteName(action.to)}`;
    case 'addColumn': {
      const parent = action.parent?.length ? `${quotePath(action.parent)}.` : '';
      return words(
        'ADD COLUMN',
        action.ifNotExists && 'IF NOT EXISTS',
        parent + columnText(action.column, action.constraints ?? [], style),
      );
    }
    case 'dropColumn':
      return words('DROP COLUMN', action.ifExists && 'IF EXISTS', quotePath(action.path), action.cascade && 'CASCADE');
    case 'setType':
      return words(
        `ALTER COLUMN ${quoteName(action.column)} TYPE`,
        action.type && typeText(action.type, style),
        clauseText('USING', action.using, style),
      );
    case 'setDefault':
      return `ALTER COLUMN ${quoteName(action.column)} ${clauseText('SET DEFAULT', action.value, style) ?? 'DROP DEFAULT'}`;
    case 'setNotNull':
    case 'dropNotNull':
      return `ALTER COLUMN ${quoteName(action.column)} ${action.kind === 'setNotNull' ? 'SET' : 'DROP'} NOT NULL`;
    case 'addConstraint':
      return `ADD ${tableConstraintText(action.constraint, style)}`;
    case 'ownedBy':
      return `OWNED BY ${quotePath(action.owner)}`;
    default:
      return unreachable(action);
  }
}

export function dropText({ object, ifExists, name, cascade }: Drop): string {
  return words('DROP', objectText(object), ifExists && 'IF EXISTS', quotePath(name), cascade && 'CASCADE');
}

export function commentText({ object, name, text }: Comment): string {
  return `COMMENT ON ${objectText(object)} ${quotePath(name)} IS ${text === null ? 'NULL' : quoteString(text)}`;
}

function objectText(object: Comment['object']): string {
  return object === 'tableMacro' ? 'MACRO TABLE' : object.toUpperCase();
}
