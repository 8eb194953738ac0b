import { unreachable } from '../../errors/error.js';
import type { Expression, Statement } from '../ast/index.js';
import { alterText, commentText, dropText } from './alter.js';
import { changeText } from './change.js';
import { createText } from './create.js';
import { argumentText, expressionText } from './expression.js';
import { optionsText } from './options.js';
import { queryText, subqueryText } from './query.js';
import { quoteName, quoteNameList, quotePath, quoteString } from './quote.js';
import { commaList, lines, type Style, words } from './style.js';
import { tableText } from './table.js';

export function statementText(node: Statement, style: Style): string {
  switch (node.kind) {
    case 'query':
      return queryText(node.query, style);
    case 'insert':
    case 'update':
    case 'delete':
    case 'merge':
      return changeText(node, style);
    case 'createTable':
    case 'createTableAs':
    case 'createView':
    case 'createSchema':
    case 'createSequence':
    case 'createType':
    case 'createIndex':
    case 'createMacro':
      return createText(node, style);
    case 'alter':
      return alterText(node, style);
    case 'drop':
      return dropText(node);
    case 'comment':
      return commentText(node);
    case 'copyFrom':
      return words(
        'COPY',
        quotePath(node.table),
        node.columns && quoteNameList(node.columns),
        'FROM',
        pathText(node.path, style),
        optionsText(node.options, style),
      );
    case 'copyTo':
      return words(
        'COPY',
        subqueryText(node.query, style),
        'TO',
        pathText(node.path, style),
        optionsText(node.options, style),
      );
    case 'copyDatabase':
      return words(
        'COPY FROM DATABASE',
        quoteName(node.from),
        'TO',
        quoteName(node.to),
        node.only && `(${node.only.toUpperCase()})`,
      );
    case 'export':
      return words(
        'EXPORT DATABASE',
        node.database && `${quoteName(node.database)} TO`,
        quoteString(node.path),
        optionsText(node.options, style),
      );
    case 'import':
      return `IMPORT DATABASE ${quoteString(node.path)}`;
    case 'attach':
      return words(
        'ATTACH',
        node.onConflict && (node.onConflict === 'replace' ? 'OR REPLACE' : 'IF NOT EXISTS'),
        quoteString(node.path),
        node.alias && `AS ${quoteName(node.alias)}`,
        optionsText(node.options, style),
      );
    case 'detach':
      return words('DETACH DATABASE', node.ifExists && 'IF EXISTS', quoteName(node.name));
    case 'use':
      return `USE ${quotePath(node.name)}`;
    case 'transaction':
      return words(node.action.toUpperCase(), node.readOnly && 'READ ONLY');
    case 'checkpoint':
      return words(node.force && 'FORCE', 'CHECKPOINT', node.database && quoteName(node.database));
    case 'set':
      return words('SET', node.scope?.toUpperCase(), quoteName(node.name), '=', expressionText(node.value, style));
    case 'reset':
      return words('RESET', node.scope?.toUpperCase(), quoteName(node.name));
    case 'pragma':
      return `PRAGMA ${quoteName(node.name)}${node.assignment ? ` = ${expressionText(node.args[0], style)}` : argumentsText(node.args, style)}`;
    case 'call':
      return `CALL ${tableText(node.function, style)}`;
    case 'prepare':
      return lines(style, `PREPARE ${quoteName(node.name)} AS`, statementText(node.statement, style));
    case 'execute':
      return `EXECUTE ${quoteName(node.name)}${argumentsText(node.args, style)}`;
    case 'deallocate':
      return `DEALLOCATE ${quoteName(node.name)}`;
    case 'explain': {
      const options = node.format
        ? `(${node.analyze ? 'ANALYZE, ' : ''}FORMAT ${quoteString(node.format)})`
        : node.analyze && 'ANALYZE';
      return lines(style, words('EXPLAIN', options), statementText(node.statement, style));
    }
    case 'vacuum':
      return words(
        'VACUUM',
        node.analyze && 'ANALYZE',
        node.table && quotePath(node.table),
        node.columns && quoteNameList(node.columns),
      );
    case 'load':
    case 'install':
      return words(
        node.force && 'FORCE',
        node.kind.toUpperCase(),
        quoteString(node.name),
        node.repository && `FROM ${quoteString(node.repository)}`,
        node.version && `VERSION ${quoteString(node.version)}`,
      );
    default:
      return unreachable(node);
  }
}

function pathText(path: Expression, style: Style): string {
  return path.kind === 'string' ? quoteString(path.value) : `(${expressionText(path, style)})`;
}

function argumentsText(args: readonly Expression[], style: Style): string {
  return args.length > 0 ? `(${commaList(args, argumentText, style)})` : '';
}
