import { conjunctsOf } from '../../plan/build.js';
import type { Comparison, Expression } from '../../plan/expression.js';
import { isNumberLike, representationOf } from '../../types/representation.js';
import { testedColumn } from '../filters/transitive-conditions.js';
import { type ColumnProfile, Profiles } from './profile.js';
import { sampledShare } from './sample.js';

/** The shares of rows that conditions are taken to keep when statistics do not say. */
const GUESS = { equality: 0.1, range: 0.33, pattern: 0.15, null: 0.05, other: 0.5 };

const MOST_SKEWED = 8;

/** The share of rows that pass a condition. */
export function selectivityOf(condition: Expression, profiles: Profiles): number {
  return applyCondition(condition, new Profiles(profiles.maySample, profiles));
}

/** The same, but also narrows the profiles of the columns that the condition bounds. */
export function applyCondition(condition: Expression, profiles: Profiles): number {
  if (!profiles.maySample || isSettledByStatistics(condition, profiles)) return applyStatistics(condition, profiles);
  const guess = applyStatistics(condition, profiles);
  return profiles.remember(condition, () => sampledShare(condition, profiles, guess));
}

/** Patterns, functions, comparisons between columns, and choices among a few, often skewed, texts are not. */
function isSettledByStatistics(condition: Expression, profiles: Profiles): boolean {
  if (condition.kind === 'call') return false;
  if (condition.kind === 'or')
    return condition.operands.flatMap(conjunctsOf).every((each) => isSettledByStatistics(each, profiles));
  if (condition.kind !== 'comparison' && condition.kind !== 'in') return true;
  const column = testedColumn(condition);
  return column !== undefined && (isNumberLike(column.type) || (profiles.of(column)?.distinct ?? 0) > MOST_SKEWED);
}

function applyStatistics(condition: Expression, profiles: Profiles): number {
  switch (condition.kind) {
    case 'constant':
      return condition.value === true ? 1 : 0;
    case 'and':
      return condition.operands.reduce((share, operand) => share * applyCondition(operand, profiles), 1);
    case 'or':
      return (
        1 -
        condition.operands.reduce(
          (share, operand) => share * (1 - selectivityOf(operand, new Profiles(false, profiles))),
          1,
        )
      );
    case 'not':
      return Math.max(GUESS.null, 1 - selectivityOf(condition.operand, profiles));
    case 'isNull':
      return profiles.of(condition.operand)?.nullShare ?? GUESS.null;
    case 'isNotNull':
      return 1 - (profiles.of(condition.operand)?.nullShare ?? 0);
    case 'in':
      return applyChoice(condition.operand, condition.list.length, profiles);
    case 'comparison':
      return applyComparison(condition, profiles);
    case 'call':
      return GUESS.pattern;
    default:
      return GUESS.other;
  }
}

function applyComparison(condition: Comparison, profiles: Profiles): number {
  const { operator, left, right } = condition;
  if (operator === '<>' || operator === 'distinct') {
    return Math.max(GUESS.other, 1 - applyStatistics({ ...condition, operator: '=' }, new Profiles(false, profiles)));
  }
  if (operator === '=' || operator === 'notDistinct') {
    if (right.kind === 'constant') return applyChoice(left, 1, profiles);
    const distinct = Math.max(profiles.of(left)?.distinct ?? 0, profiles.of(right)?.distinct ?? 0);
    return distinct > 0 ? 1 / distinct : GUESS.equality;
  }
  if (right.kind !== 'constant') return GUESS.other;
  const profile = profiles.of(left);
  if (left.kind !== 'column' || profile?.min === undefined || profile.max === undefined) return GUESS.range;
  const step = representationOf(left.type) === 'float' ? 0 : 1;
  const bound = Number(right.value) + (operator === '<' ? -step : 0) + (operator === '>' ? step : 0);
  const min = operator.startsWith('>') ? Math.max(profile.min, bound) : profile.min;
  const max = operator.startsWith('<') ? Math.min(profile.max, bound) : profile.max;
  const share = Math.max(0, max - min + step) / (profile.max - profile.min + step);
  if (!(share >= 0 && share <= 1)) return GUESS.range;
  profiles.set(left.id, { ...narrow(profile, share), min, max });
  return share;
}

function applyChoice(operand: Expression, choices: number, profiles: Profiles): number {
  const profile = profiles.of(operand);
  if (operand.kind !== 'column' || !profile?.distinct) {
    const each = Math.max(GUESS.equality / Math.sqrt(choices), 1 / (profile?.distinct ?? Infinity));
    return Math.min(1, choices * each);
  }
  const share = Math.min(1, choices / profile.distinct);
  profiles.set(operand.id, narrow(profile, share));
  return share;
}

function narrow(profile: ColumnProfile, share: number): ColumnProfile {
  return { ...profile, nullShare: 0, distinct: profile.distinct && Math.max(1, profile.distinct * share) };
}
