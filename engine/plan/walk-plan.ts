import type { Plan } from './plan.js';

const NONE: readonly Plan[] = [];

/** The plans directly under one, in the order in which they run. Subqueries' plans are not among them. */
export function inputsOf(plan: Plan): readonly Plan[] {
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'cteScan':
      return NONE;
    case 'join':
    case 'asofJoin':
    case 'positionalJoin':
      return [plan.left, plan.right];
    case 'union':
      return plan.inputs;
    case 'with':
      return [plan.definition, plan.input];
    case 'recursive':
      return [plan.anchor, plan.step];
    default:
      return [plan.input];
  }
}

/** The plan over other inputs, given in the order of `inputsOf`; the same object when none changed. */
export function withInputs(plan: Plan, inputs: readonly Plan[]): Plan {
  if (inputsOf(plan).every((input, i) => input === inputs[i])) return plan;
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'cteScan':
      return plan;
    case 'join':
    case 'asofJoin':
    case 'positionalJoin':
      return { ...plan, left: inputs[0], right: inputs[1] };
    case 'union':
      return { ...plan, inputs };
    case 'with':
      return { ...plan, definition: inputs[0], input: inputs[1] };
    case 'recursive':
      return { ...plan, anchor: inputs[0], step: inputs[1] };
    default:
      return { ...plan, input: inputs[0] };
  }
}

/** Every node, each before its inputs, and a node's last input first: the reverse of the order in which they run. */
export function nodesOf(plan: Plan): Plan[] {
  const nodes: Plan[] = [];
  const pending = [plan];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    for (const input of inputsOf(node)) pending.push(input);
  }
  return nodes;
}

/** Rewrites from the leaves up. `rewrite` gets each node over its rewritten inputs, and the node as it was. */
export function transformUp(plan: Plan, rewrite: (node: Plan, original: Plan) => Plan): Plan {
  const done: Plan[] = [];
  for (const node of nodesOf(plan).reverse()) {
    const inputs = done.splice(done.length - inputsOf(node).length);
    done.push(rewrite(withInputs(node, inputs), node));
  }
  return done[0];
}

/** A recursive walk that keeps off the call stack, so a plan of any depth is safe: it yields each recursive call. */
export type Descent<Result> = Generator<Descent<Result>, Result, Result>;

export function descend<Result>(walk: Descent<Result>): Result {
  const calls = [walk];
  let step = walk.next();
  for (;;) {
    if (step.done) {
      calls.pop();
      if (calls.length === 0) return step.value;
      step = calls[calls.length - 1].next(step.value);
    } else {
      calls.push(step.value);
      step = step.value.next();
    }
  }
}

/** The step of a descent that rewrites each input of a node in the same way. */
export function* descendInputs(plan: Plan, rewrite: (input: Plan) => Descent<Plan>): Descent<Plan> {
  const inputs: Plan[] = [];
  for (const input of inputsOf(plan)) inputs.push(yield rewrite(input));
  return withInputs(plan, inputs);
}
