// Chains of operands and operators, as nodes. They are written with terms, which the compiler sees through, so
// that an operator's function is called where it is parsed and need never be made.
import { choice, fold, optional, pick, sequence, tuple, UNIT_NODE, type Bounds } from "../core/build.js";
import type { Node } from "../core/node.js";
import { span, type Unit } from "../core/spans.js";
import { array, call, constant, lambda, pureFunction, type Term } from "../core/term.js";

/** What a level does with each value that it builds: `f(value, start, end)`. */
export interface SpanMapper {
  readonly unit: Unit;
  readonly f: Term;
}

/** Makes the parser of a level from those of its operands and operators. */
export type Chain = (operand: Node, operator: Node, mapper?: SpanMapper) => Node;

/**
 * Reads `first`, and folds each _turn_ after it into the total. A turn is an operator, and for a binary one the
 * operand after it. The total so far is its left operand. `after` runs after each turn.
 */
function foldLeft(first: Node, turn: Node[], mapper?: SpanMapper, bounds?: Bounds, after?: Node): Node {
  const chain = (edges: readonly Node[]): Node => {
    const withLeft = lambda(turn.length + edges.length, (operator, ...rest) => {
      const [rightOperand, startAndEnd] = [rest.slice(0, turn.length - 1), rest.slice(turn.length - 1)];
      return lambda(1, (left) => {
        const value = call(operator, left, ...rightOperand);
        return mapper ? call(mapper.f, value, ...startAndEnd) : value;
      });
    });
    const item = sequence(withLeft, ...turn, ...edges);
    return fold(first, after ? pick(0, item, after) : item, APPLY_TO_TOTAL, bounds);
  };
  return mapper ? span(mapper.unit, chain) : chain([]);
}

const APPLY_TO_TOTAL = lambda(2, (total, f) => call(f, total));

export const left: Chain = (operand, operator, mapper) => foldLeft(operand, [operator, operand], mapper);

export const post: Chain = (operand, operator, mapper) => foldLeft(operand, [operator], mapper);

const CHAINED = constant("this operator is non-associative, so it cannot be chained: add parentheses");

/** At most one binary operator. A second is read and refused, so that the error points at it. */
export const none: Chain = (operand, operator, mapper) => {
  const [accept, message] = [lambda(1, () => constant(false)), lambda(1, () => CHAINED)];
  const noSecond = choice([
    { kind: "notFollowedBy", operand: operator },
    { kind: "filter", operand: operator, accept, message },
  ]);
  return foldLeft(operand, [operator, operand], mapper, { max: 1 }, noSecond);
};

/** What has been read and not yet applied, last first. It takes no stack, and costs nothing while it is empty. */
type Pending<T> = readonly [item: T, earlier: Pending<T>] | undefined;
type Apply = (...values: unknown[]) => unknown;

const PUSH = lambda(2, (earlier, item) => array([item, earlier]));

/** Repeats the item into a `Pending` list. */
const pending = (item: Node, bounds?: Bounds): Node => fold(UNIT_NODE, item, PUSH, bounds);

/** `yes` unless `list` is `undefined`, as an empty `Pending` is. */
const ifAny = (list: Term, yes: Term, no: Term): Term => ({ kind: "if", test: list, yes, no });

/** An operator or an operand, with the start of its span. It is blank if it read nothing but trivia. */
type Located<T = unknown> = [value: T, start: unknown, isBlank?: boolean];

const ARE_EQUAL = pureFunction((start: number, end: number): boolean => start === end);

/** Makes a parser yield a `Located` value. */
const located = (node: Node, unit: Unit): Node =>
  span(unit, ([start, end]) =>
    tuple([node, start, sequence(ARE_EQUAL, { ...start, unit: "offset" }, { ...end, unit: "offset" })]),
  );

/** Joins `first` and the pairs of operator and operand after it, starting from the last. */
function groupRight(first: unknown, last: NonNullable<Pending<[Apply, unknown]>>): unknown {
  let total = last[0][1];
  for (let next: Pending<[Apply, unknown]> = last; next; next = next[1]) {
    const [[combine], earlier] = next;
    total = combine(earlier ? earlier[0][1] : first, total);
  }
  return total;
}

/** `groupRight` with spans. Each starts at its first part that is not blank. If all are, it is empty. */
function groupRightWithSpans(
  place: Apply,
  first: Located,
  last: NonNullable<Pending<[Located<Apply>, Located]>>,
  end: unknown,
): unknown {
  let [total, start, isEmpty] = last[0][1];
  for (let next: Pending<[Located<Apply>, Located]> = last; next; next = next[1]) {
    const [[[combine, operatorStart, isOperatorBlank]], earlier] = next;
    if (!isOperatorBlank) [start, isEmpty] = [operatorStart, false];
    const [value, operandStart, isOperandBlank] = earlier ? earlier[0][1] : first;
    if (!isOperandBlank || isEmpty) [start, isEmpty] = [operandStart, isOperandBlank];
    total = place(combine(value, total), start, isEmpty ? start : end);
  }
  return total;
}

/** Most often there is one operator at most. Kept out of the list, the first builds its node in place. */
export const right: Chain = (operand, operator, mapper) =>
  foldLeft(operand, [operator, groupedRight(operand, operator, mapper)], mapper, { max: 1 });

const groupedRight: Chain = (operand, operator, mapper) => {
  if (!mapper) {
    const group = lambda(2, (first, rest) => ifAny(rest, call(constant(groupRight), first, rest), first));
    return sequence(group, operand, pending(tuple([operator, operand])));
  }
  // Most operands have no operator after them, and then no edge is worked out.
  return span(mapper.unit, ([start, end]) => {
    const turns = pending(tuple([located(operator, mapper.unit), located(operand, mapper.unit)]), { min: 1 });
    const withFirst = lambda(3, (rest, from, to) =>
      lambda(1, (first) => call(constant(groupRightWithSpans), mapper.f, array([first, from]), rest, to)),
    );
    const group = lambda(2, (first, finish) => ifAny(finish, call(finish, first), first));
    return sequence(group, operand, optional(sequence(withFirst, turns, start, end)));
  });
};

/** Applies prefix operators, from the one nearest to the operand outwards. */
function applyAll(nearest: Pending<Apply>, value: unknown): unknown {
  for (let next = nearest; next; next = next[1]) value = (0, next[0])(value);
  return value;
}

/** `applyAll` with spans, which start as those of `groupRightWithSpans` do. */
function applyAllWithSpans(
  place: Apply,
  nearest: Pending<Located<Apply>>,
  operand: Located,
  end: unknown,
): unknown {
  let [value, start, isEmpty] = operand;
  for (let next = nearest; next; next = next[1]) {
    const [apply, operatorStart, isBlank] = next[0];
    if (!isBlank || isEmpty) [start, isEmpty] = [operatorStart, isBlank];
    value = place(apply(value), start, isEmpty ? start : end);
  }
  return value;
}

/** One or more operators, then the operand. */
export const pre1: Chain = (operand, operator, mapper) => {
  if (!mapper) return sequence(constant(applyAll), pending(operator, { min: 1 }), operand);
  // Most often the first operator is the only one. Kept out of the list, it builds its node in place.
  const { unit, f } = mapper;
  const applyFirst = lambda(4, (first, inner, start, end) => call(f, call(first, inner), start, end));
  const applyOthers = lambda(3, (...values) => call(constant(applyAllWithSpans), f, ...values));
  return span(unit, ([start, end]) => {
    const others = pending(located(operator, unit), { min: 1 });
    const inner = choice([sequence(applyOthers, others, located(operand, unit), end), operand]);
    return sequence(applyFirst, operator, inner, start, end);
  });
};

/** Zero or more operators, then the operand. */
export const pre: Chain = (operand, operator, mapper) => {
  if (mapper) return choice([pre1(operand, operator, mapper), operand]);
  const apply = lambda(2, (nearest, value) =>
    ifAny(nearest, call(constant(applyAll), nearest, value), value),
  );
  return sequence(apply, pending(operator), operand);
};
