import type { OperatorProfile } from '../execution/options.js';
import { conjunctsOf } from '../plan/build.js';
import type { Assignment } from '../plan/expression.js';
import type { JoinPlan, Plan } from '../plan/plan.js';
import { inputsOf } from '../plan/walk-plan.js';
import { describeCall, describeExpression, describeList, describeSortKeys } from './explain-expression.js';

/**
 * A plan as a tree of text, one operator a line, with its estimated rows and, given a profile, its real rows and time.
 * A join's first input is streamed, and its second is the one that it builds a table from.
 */
export function explainPlan(plan: Plan, profile?: ReadonlyMap<Plan, OperatorProfile>): string {
  const lines: string[] = [];
  const cteNames = new Map<number, string>();
  const pending = [{ node: plan, branch: '', indent: '' }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, branch, indent } = next;
    if (node.kind === 'with' || node.kind === 'recursive') cteNames.set(node.cte, node.name);
    lines.push(branch + escapeControls(describeNode(node, cteNames)) + describeFigures(node, profile?.get(node)));
    for (const [i, input] of inputsOf(node).toReversed().entries()) {
      const [connector, rail] = i === 0 ? ['└─ ', '   '] : ['├─ ', '│  '];
      pending.push({ node: input, branch: indent + connector, indent: indent + rail });
    }
  }
  return lines.join('\n');
}

function describeNode(node: Plan, cteNames: ReadonlyMap<number, string>): string {
  switch (node.kind) {
    case 'scan':
      return clauses(`Scan ${node.source.name}`, { columns: describeList(node.columns) });
    case 'values':
      return node.rows.length === 0 ? 'Empty' : clauses('Values', { columns: describeList(node.columns) });
    case 'filter':
      return `Filter ${describeExpression(node.condition)}`;
    case 'project':
      return `Project ${describeAssignments(node.assignments)}`.trimEnd();
    case 'aggregate':
      return clauses(['Aggregate', node.aggregates.map(describeCall).join(', ')].join(' ').trimEnd(), {
        by: describeAssignments(node.groups),
        'grouping sets': node.groupingSets?.sets.length,
      });
    case 'window':
      return clauses(`Window ${node.calls.map(describeCall).join(', ')}`, {
        'partition by': describeList(node.partitionBy),
        'order by': describeSortKeys(node.orderBy),
      });
    case 'sort':
      return `${node.limit === undefined ? 'Sort' : `Top ${node.limit}`} by ${describeSortKeys(node.keys)}`;
    case 'limit': {
      const count = node.limit === Infinity ? 'all' : `${node.limit}${node.percent ? '%' : ''}`;
      return clauses(`Limit ${count}`, { offset: node.offset });
    }
    case 'join':
      return describeJoin(node);
    case 'asofJoin': {
      const nearest = `${describeExpression(node.leftKey)} ${node.operator} ${describeExpression(node.rightKey)}`;
      return `As-of join ${node.type} on ${[...conjunctsOf(node.condition).map(describeExpression), nearest].join(' AND ')}`;
    }
    case 'positionalJoin':
      return 'Positional join';
    case 'union':
      return 'Union all';
    case 'unnest':
      return `Unnest ${describeAssignments(node.lists)}`;
    case 'tableCall':
      return `Call ${node.name}(${describeList(node.arguments)})`;
    case 'sample':
      return `Sample ${node.size}${node.percent ? '%' : ' rows'} by ${node.method}`;
    case 'with':
      return `With ${node.name}`;
    case 'cteScan':
      return clauses(`Read ${cteNames.get(node.cte)}`, { columns: describeList(node.columns) });
    case 'recursive':
      return `Recursive ${node.name}`;
  }
}

function describeJoin({ type, condition, mark }: JoinPlan): string {
  const on = conjunctsOf(condition).length > 0 ? describeExpression(condition) : '';
  if (type === 'inner' && !on) return 'Cross product';
  const name = type.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
  return clauses(`Join ${name}`, { on, testing: mark?.test && describeExpression(mark.test) });
}

function describeAssignments(assignments: readonly Assignment[]): string {
  return assignments.map(({ expression }) => describeExpression(expression)).join(', ');
}

/** The head, then each label with its text, leaving out the empty ones. */
function clauses(head: string, parts: Readonly<Record<string, string | number | undefined>>): string {
  const present = Object.entries(parts).filter(([, text]) => text);
  return [head, ...present.map(([label, text]) => `${label} ${text}`)].join(' ');
}

function describeFigures(node: Plan, measured: OperatorProfile | undefined): string {
  const figures = node.estimate === undefined ? [] : [`~${describeRows(node.estimate)}`];
  if (measured) figures.push(`actual ${describeRows(measured.rows)}`, `${measured.milliseconds.toFixed(2)} ms`);
  return figures.length > 0 ? `  [${figures.join(', ')}]` : '';
}

function describeRows(rows: number): string {
  const count = Math.round(rows);
  return `${count.toLocaleString('en-US')} ${count === 1 ? 'row' : 'rows'}`;
}

/** Keeps names and constants from breaking the tree's lines or driving a terminal. */
function escapeControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
