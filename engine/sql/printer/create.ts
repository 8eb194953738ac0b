import { unreachable } from '../../errors/error.js';
import type {
  ColumnDefinition,
  Constraint,
  CreateNode,
  CreateTable,
  MacroOverload,
  MacroParameter,
  OrderItem,
  SequenceOptions,
  Statement,
} from '../ast/index.js';
import { expressionText, orderingText, restrictedText } from './expression.js';
import { optionsText } from './options.js';
import { queryText, subqueryText } from './query.js';
import { quoteName, quoteNameList, quotePath } from './quote.js';
import { block, commaList, lineBreak, lines, type Style, words } from './style.js';
import { typeText } from './type-name.js';

type Create = Extract<Statement, { kind: `create${string}` }>;

export function createText(create: Create, style: Style): string {
  switch (create.kind) {
    case 'createTable':
      return `${headText('TABLE', create)} ${block(style, (inner) => tableElements(create, inner).join(`,${lineBreak(inner)}`))}`;
    case 'createTableAs':
    case 'createView': {
      const head = headText(create.kind === 'createView' ? 'VIEW' : 'TABLE', create);
      return lines(
        style,
        words(head, create.columnAliases && quoteNameList(create.columnAliases), 'AS'),
        queryText(create.query, style),
      );
    }
    case 'createSchema':
      return headText('SCHEMA', create);
    case 'createSequence':
      return words(headText('SEQUENCE', create), sequenceOptionsText(create.options));
    case 'createType':
      return words(
        headText('TYPE', create),
        'AS',
        create.type && typeText(create.type, style),
        create.query && `ENUM ${subqueryText(create.query, style)}`,
      );
    case 'createIndex':
      return words(
        headText(create.unique ? 'UNIQUE INDEX' : 'INDEX', create),
        `ON ${quotePath(create.table)}`,
        create.method && `USING ${quoteName(create.method)}`,
        `(${commaList(create.keys, indexKeyText, style)})`,
        !!create.options?.length && `WITH ${optionsText(create.options, style)}`,
      );
    case 'createMacro': {
      const isAlone = create.overloads.length === 1;
      return (
        headText('MACRO', create) +
        create.overloads.map((overload) => overloadText(overload, isAlone, style)).join(', ')
      );
    }
    default:
      return unreachable(create);
  }
}

function headText(object: string, { name, onConflict, temporary }: CreateNode): string {
  return words(
    'CREATE',
    onConflict === 'replace' && 'OR REPLACE',
    temporary && 'TEMPORARY',
    object,
    onConflict === 'ignore' && 'IF NOT EXISTS',
    quotePath(name),
  );
}

/**
 * NOT NULL can only be written on a column, and the constraints must come back in their order. So each NOT NULL pulls
 * in the constraints before it: onto its column when they concern that column alone, and as elements otherwise.
 */
function tableElements({ columns, constraints }: CreateTable, style: Style): string[] {
  const elements: string[] = [];
  let printed = 0;
  const printUpTo = (end: number): void => {
    for (; printed < end; printed++) {
      if (constraints[printed].kind !== 'notNull') elements.push(tableConstraintText(constraints[printed], style));
    }
  };
  for (const column of columns) {
    const isOwn = (constraint: Constraint): boolean => concernsOnly(constraint, column.name);
    const end = constraints.findLastIndex((each) => each.kind === 'notNull' && isOwn(each)) + 1;
    const start = Math.max(printed, constraints.slice(0, end).findLastIndex((each) => !isOwn(each)) + 1);
    const earlier = constraints.slice(0, Math.min(start, end)).filter((each) => each.kind === 'notNull' && isOwn(each));
    printUpTo(start);
    elements.push(columnText(column, [...earlier, ...constraints.slice(start, end)], style));
    printed = Math.max(printed, end);
  }
  printUpTo(constraints.length);
  return elements;
}

function concernsOnly(constraint: Constraint, column: string): boolean {
  if (constraint.kind === 'check') return true;
  const names = constraint.kind === 'notNull' ? [constraint.column] : constraint.columns;
  return names.length === 1 && names[0].toLowerCase() === column.toLowerCase();
}

export function columnText(column: ColumnDefinition, constraints: readonly Constraint[], style: Style): string {
  return words(
    quoteName(column.name),
    column.type && typeText(column.type, style),
    column.generated && `GENERATED ALWAYS AS (${expressionText(column.generated, style)})`,
    column.default && `DEFAULT ${restrictedText(column.default, style)}`,
    column.compression && `USING COMPRESSION ${quoteName(column.compression)}`,
    ...constraints.map((constraint) => constraintText(constraint, false, style)),
  );
}

export function tableConstraintText(constraint: Constraint, style: Style): string {
  return constraintText(constraint, true, style);
}

function constraintText(constraint: Constraint, namesColumns: boolean, style: Style): string {
  const name = constraint.name && `CONSTRAINT ${quoteName(constraint.name)}`;
  if (constraint.kind === 'notNull') return words(name, 'NOT NULL');
  if (constraint.kind === 'check') return words(name, `CHECK (${expressionText(constraint.condition, style)})`);
  const columns = namesColumns && quoteNameList(constraint.columns);
  if (constraint.kind !== 'foreignKey')
    return words(name, constraint.kind === 'unique' ? 'UNIQUE' : 'PRIMARY KEY', columns);
  const { referencedTable, referencedColumns } = constraint;
  return words(
    name,
    columns && `FOREIGN KEY ${columns}`,
    'REFERENCES',
    quotePath(referencedTable),
    referencedColumns && quoteNameList(referencedColumns),
  );
}

function indexKeyText(key: OrderItem, style: Style): string {
  const text = expressionText(key.expression, style);
  return words(key.expression.kind === 'column' ? text : `(${text})`, orderingText(key));
}

function sequenceOptionsText({ start, increment, minimum, maximum, cycle }: SequenceOptions): string {
  return words(
    increment && `INCREMENT BY ${increment}`,
    minimum && `MINVALUE ${minimum}`,
    maximum && `MAXVALUE ${maximum}`,
    start && `START WITH ${start}`,
    cycle && 'CYCLE',
  );
}

/** Among several overloads a query needs parentheses, or its last list would take in the comma after it. */
function overloadText(overload: MacroOverload, isAlone: boolean, style: Style): string {
  const head = `(${commaList(overload.parameters, parameterText, style)}) AS`;
  if (overload.kind === 'scalar') return `${head} ${expressionText(overload.body, style)}`;
  return `${head} TABLE ${isAlone ? queryText(overload.body, style) : subqueryText(overload.body, style)}`;
}

function parameterText({ name, type, default: value }: MacroParameter, style: Style): string {
  return words(quoteName(name), type && typeText(type, style), value && `:= ${expressionText(value, style)}`);
}
