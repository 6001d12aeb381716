// The promise about callbacks, as a program: each runs once, at once, each time its parser matches. This is the
// plainest library that keeps it, and shares no code with the engines. It gives values and calls, but no errors.

/** Everything that backtracking undoes. */
interface State {
  readonly at: number;
  readonly registers: ReadonlyMap<object, unknown>;
  readonly hasRecovered: boolean;
  /** Each stretch of the input that was consumed as trivia. */
  readonly trivia: readonly [from: number, to: number][];
}

interface Reply {
  readonly ok: boolean;
  readonly state: State;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- random grammars have no types
  readonly value?: any;
}

let input = "";

const yes = (state: State, value?: unknown): Reply => ({ ok: true, state, value });
const no = (state: State): Reply => ({ ok: false, state });
const missed = (reply: Reply, from: State) => !reply.ok && reply.state.at === from.at;

class Plain {
  /** What it runs first, and the alternatives of a choice. `recursive` finds left recursion by them. */
  head: Plain = this;
  alternatives: Plain[] = [this];

  constructor(readonly run: (state: State) => Reply) {}

  /** Whether the input is accepted, and the value if there is one. */
  read(text: string, isWhole: boolean) {
    input = text;
    const { ok, state, value } = this.run({ at: 0, registers: new Map(), hasRecovered: false, trivia: [] });
    if (!ok || (isWhole && state.at < text.length)) return { ok: false, value: undefined };
    return { ok: !state.hasRecovered, value: isWhole ? value : { value, end: state.at } };
  }

  flatMap(f): Plain {
    const both = new Plain((state) => {
      const reply = this.run(state);
      return reply.ok ? f(reply.value).run(reply.state) : reply;
    });
    return Object.assign(both, { head: this.head });
  }

  trivia(): Plain {
    const marked = (from, value) =>
      new Plain((state) => yes({ ...state, trivia: [...state.trivia, [from, state.at]] }, value));
    return seq(offset, this).flatMap(([from, value]) => marked(from, value));
  }
  mapSpan(f) {
    return seq(offset, this).flatMap(([from, value]) => spanSince(from).map((span) => f(value, ...span)));
  }
  mapPositions(f) {
    return this.mapSpan(withPositions(f));
  }

  map(f) {
    return this.flatMap((value) => pure(f(value)));
  }
  as(value) {
    return this.map(() => value);
  }
  void() {
    return this.as(undefined);
  }
  next(other) {
    return this.flatMap(() => other);
  }
  skip(other) {
    return this.flatMap((value) => other.as(value));
  }
  or(other) {
    return choice(this, other);
  }
  optional(fallback?) {
    return choice(this, pure(fallback));
  }
  withSpan() {
    return lift((start, value, end) => ({ value, start, end }), offset, this, offset);
  }
  withText() {
    return this.withSpan().map(({ value, start, end }) => [value, input.slice(start, end)]);
  }
  text() {
    return this.withText().map(([, text]) => text);
  }
  filter(test) {
    return this.flatMap((value) => (test(value) ? pure(value) : empty));
  }
  mapFilter(f) {
    return this.map(f).flatMap((side) => (side.ok ? pure(side.value) : empty));
  }
  many() {
    return this.repeat({});
  }
  many1() {
    return this.repeat({ min: 1 });
  }
  repeat(bounds) {
    return bounds instanceof Plain
      ? counted(bounds, (min) => this.repeat({ min, max: min }))
      : listOf(() => this, bounds);
  }
  fold(initial, step) {
    return unit.flatMap(() => foldFrom(initial(), this, step));
  }
  tryFold(initial, step) {
    return unit.flatMap(() => repeated(initial(), (total) => this.mapFilter((item) => step(total, item))));
  }

  label() {
    return this;
  }
  hide() {
    return this;
  }
  explain() {
    return this;
  }
  context() {
    return this;
  }
  /** Right only for a parser with no callbacks. */
  memo() {
    return this;
  }
  debug() {
    return this;
  }

  manyTill(end: Plain): Plain {
    const rest = (items) =>
      choice(
        end.as(items),
        this.flatMap((item) => rest([...items, item])),
      );
    return unit.flatMap(() => rest([]));
  }

  sepBy(separator: Plain, { trailing = "error", min = 0, max = Infinity } = {}): Plain {
    if (trailing === "require") return this.skip(separator).repeat({ min, max });
    const later = trailing === "error" ? separator.next(this) : soft(separator, this).map(([, item]) => item);
    const list = listOf((count) => (count > 0 ? later : this), { min, max });
    if (trailing !== "allow") return list;
    return list.flatMap((items) => (items.length > 0 ? separator.optional() : unit).as(items));
  }

  required(fallback): Plain {
    return choice(this, new Plain((state) => yes({ ...state, hasRecovered: true }, fallback())));
  }

  recover(skip: Plain, fallback): Plain {
    return new Plain((state) => {
      const reply = this.run(state);
      if (reply.ok || missed(reply, state)) return reply;
      const skipped = skip.run({ ...reply.state, hasRecovered: true });
      return skipped.ok ? yes(skipped.state, fallback()) : reply;
    });
  }
}

const pure = (value?) => new Plain((state) => yes(state, value));
const unit = pure();
const empty = new Plain(no);
const offset = new Plain((state) => yes(state, state.at));
const lazy = (get) => new Plain((state) => get().run(state));

function seq(first?: Plain, ...rest: Plain[]): Plain {
  return first ? first.flatMap((value) => seq(...rest).map((values) => [value, ...values])) : pure([]);
}
const lift = (f, ...parsers: Plain[]) => seq(...parsers).map((values) => f(...values));

function choice(...alternatives: Plain[]): Plain {
  const any = new Plain((state) => {
    let reply = no(state);
    for (const parser of alternatives) if (!missed((reply = parser.run(state)), state)) break;
    return reply;
  });
  return Object.assign(any, { alternatives });
}

/** One of the other alternatives, and then the rest of a left-recursive one for as long as one matches. */
function recursive(define): Plain {
  const self = lazy(() => (soFar.length > 0 ? pure(soFar.pop()) : whole));
  const soFar: unknown[] = [];
  const { alternatives } = define(self);
  const turns = alternatives.filter(({ head }) => head === self);
  const base = choice(...alternatives.filter((each) => !turns.includes(each)));
  const after = (total) => choice(...turns.map((turn) => unit.map(() => soFar.push(total)).next(turn)));
  const whole = base.flatMap((first) => repeated(first, after));
  return whole;
}

const soft = (first: Plain, second: Plain) =>
  new Plain((state) => {
    const one = first.run(state);
    if (!one.ok) return missed(one, state) ? no(state) : one;
    const other = second.map((value) => [one.value, value]).run(one.state);
    return missed(other, one.state) ? no(state) : other;
  });

/** Runs a parser, and makes the reply of its reply and the state before it. */
const rewinding = (decide: (reply: Reply, before: State) => Reply) => (parser: Plain) =>
  new Plain((state) => decide(parser.run(state), state));
const notFollowedBy = rewinding((reply, before) => (reply.ok ? no(before) : yes(before)));

/** Each turn makes the next total of the one before. */
const repeated = (first, turn, { min = 0, max = Infinity } = {}) =>
  new Plain((state) => {
    let last = yes(state, first);
    for (let count = 0; count < max; count++) {
      const reply = turn(last.value, count).run(last.state);
      if (!reply.ok) return count >= min && missed(reply, last.state) ? last : reply;
      last = reply;
    }
    return last;
  });

const foldFrom = (first, item: Plain, step) =>
  repeated(first, (total) => item.map((value) => step(total, value)));
const listOf = (itemAt, bounds) =>
  unit.flatMap(() => repeated([], (items, count) => itemAt(count).map((item) => [...items, item]), bounds));

/** `match` gives the text that it takes from the front of the rest. */
const reading = (match: (rest: string) => string | undefined) =>
  new Plain((state) => {
    const text = match(input.slice(state.at));
    return text === undefined ? no(state) : yes({ ...state, at: state.at + text.length }, text);
  });

const stringIn = (words: string[]) =>
  reading((rest) => words.toSorted((a, b) => b.length - a.length).find((word) => rest.startsWith(word)));

function member(set, isMember: boolean): Plain {
  const has = (char) =>
    typeof set === "string"
      ? [...set].includes(char)
      : set instanceof RegExp
        ? new RegExp(set, "u").test(char)
        : set(char);
  return reading(([char]) => (char !== undefined && has(char) === isMember ? char : undefined));
}

const regex = (pattern: RegExp) =>
  reading((rest) => {
    const sticky = new RegExp(pattern, `${pattern.flags}y`);
    sticky.lastIndex = input.length - rest.length;
    const match = sticky.exec(input)?.[0];
    // A match never ends inside a surrogate pair.
    return match && rest.codePointAt(match.length - 1)! > 0xffff ? rest.slice(0, match.length + 1) : match;
  });

const counted = (count: Plain, make) => count.filter((n) => Number.isInteger(n) && n >= 0).flatMap(make);
const take = (count) =>
  count instanceof Plain ? counted(count, take) : regex(new RegExp(`.{${count}}`, "su"));

const anyChar = member("", false);

function positionAt(offset: number) {
  const lines = input.slice(0, offset).split(/\r\n|\r|\n/);
  return { offset, line: lines.length, column: [...lines.at(-1)!].length + 1 };
}

const position = offset.map(positionAt);
const withPositions = (f) => (value, start, end) => f(value, positionAt(start), positionAt(end));

const isTrivia = (state: State, at: number) => state.trivia.some(([from, to]) => from <= at && at < to);

const spanSince = (from: number) =>
  new Plain((state) => {
    let [start, end] = [from, state.at];
    while (start < end && isTrivia(state, start)) start++;
    while (start < end && isTrivia(state, end - 1)) end--;
    return yes(state, start < end ? [start, end] : [from, from]);
  });

const triviaBefore = new Plain((state) => {
  let start = state.at;
  while (isTrivia(state, start - 1)) start--;
  return yes(state, input.slice(start, state.at));
});

function declareRegister() {
  const stored = (state: State, value) => ({
    ...state,
    registers: new Map(state.registers).set(register, value),
  });
  const register = {
    get: new Plain((state) => yes(state, state.registers.get(register))),
    put: (parser: Plain) => parser.flatMap((value) => new Plain((state) => yes(stored(state, value)))),
    modify: (f) => register.put(register.get.map(f)),
    local: (initial: Plain, body: Plain) =>
      initial.flatMap(
        (value) =>
          new Plain((state) => {
            const reply = body.run(stored(state, value));
            return { ...reply, state: stored(reply.state, state.registers.get(register)) };
          }),
      ),
  };
  return register;
}

/** Passes a value that a level built, from the text since `from`, through the level's `mapSpan`. */
const placed = (place, from: number, value) => spanSince(from).map((span) => place(value, ...span));
const unplaced = (value) => value;

/** A turn yields the operator's function, and for a binary one its right operand. */
const leftwards = (operand, turn, place, bounds?) =>
  seq(offset, operand).flatMap(([from, first]) =>
    repeated(
      first,
      (left) => turn.flatMap(([f, ...right]) => placed(place, from, f(left, ...right))),
      bounds,
    ),
  );

const chainPost = (operand, operator, place = unplaced) => leftwards(operand, seq(operator), place);
const chainLeft = (operand, operator, place = unplaced) => leftwards(operand, seq(operator, operand), place);

function chainNone(operand, operator, place): Plain {
  const noSecond = choice(notFollowedBy(operator), operator.next(empty));
  return leftwards(operand, seq(operator, operand).skip(noSecond), place, { max: 1 });
}

function chainRight(operand, operator, place = unplaced): Plain {
  const rest = lazy(() => seq(operator, whole));
  const whole = seq(offset, operand).flatMap(([from, left]) =>
    rest.flatMap(([f, right]) => placed(place, from, f(left, right))).optional(left),
  );
  return whole;
}

const prefixed = (operand, operator, place): Plain =>
  seq(
    offset,
    operator,
    lazy(() => chainPre(operator, operand, place)),
  ).flatMap(([from, f, value]) => placed(place, from, f(value)));
const chainPre = (operator, operand, place = unplaced) => choice(prefixed(operand, operator, place), operand);

function level(chain, isLoose = false) {
  const placing = (operator, place) => ({
    over: (operand) => chain(operand, operator, place),
    loosely: (operand) => (isLoose ? prefixed(operand, operator, place) : empty),
    mapSpan: (f) => placing(operator, (value, ...span) => f(place(value, ...span), ...span)),
    mapPositions: (f) => placing(operator, place).mapSpan(withPositions(f)),
  });
  return (...operators) => placing(choice(...operators), unplaced);
}

function precedence(atom, ...levels): Plain {
  const loose = levels.map((each, i) => each.loosely(lazy(() => operands[i])));
  const operands = [choice(...loose.reverse(), atom)];
  for (const each of levels) operands.push(each.over(operands.at(-1)));
  return operands.at(-1)!;
}

const before = (operand, operator, place) => chainPre(operator, operand, place);
const right = (value) => ({ ok: true, value });
const left = (error) => ({ ok: false, error });
const branch = (either, onLeft, onRight) =>
  either.flatMap((side) => (side.ok ? onRight.map((f) => f(side.value)) : onLeft.map((f) => f(side.error))));

/** Stands in for the module `chervil`. */
export const REFERENCE = {
  ...{ pure, unit, empty, offset, position, lazy, seq, lift, choice, soft, notFollowedBy, stringIn, regex },
  ...{
    anyChar,
    declareRegister,
    chainPost,
    chainPre,
    chainLeft,
    chainRight,
    branch,
    Either: { left, right },
  },
  fail: () => empty,
  char: (text) => stringIn([text]),
  string: (text) => stringIn([text]),
  caseless: (text) => regex(new RegExp(text, "i")),
  charIn: (set) => member(set, true),
  charNotIn: (set) => member(set, false),
  takeWhile: (set) => member(set, true).many().text(),
  takeWhile1: (set) => member(set, true).many1().text(),
  take,
  digit: member(/[0-9]/, true),
  letter: member(/\p{L}/u, true),
  newline: stringIn(["\n", "\r", "\r\n"]),
  eof: notFollowedBy(anyChar),
  start: offset.filter((at) => at === 0).void(),
  until: (end) => notFollowedBy(end).next(anyChar).many().text(),
  attempt: rewinding((reply, before) => (reply.ok ? reply : no(before))),
  lookAhead: rewinding((reply, before) => ({ ...reply, state: before })),
  ap: (f, argument) => lift((f, value) => f(value), f, argument),
  loop: (body, exit) => body.many().next(exit),
  eitherOr: (first, second) => choice(first.map(right), second.map(left)),
  select: (either, onLeft) =>
    branch(
      either,
      onLeft,
      pure((value) => value),
    ),
  when: (test, body) => test.flatMap((holds) => (holds ? body : unit)),
  conditional: (subject, cases, otherwise = empty) =>
    subject.flatMap((value) => cases.find(([test]) => test(value))?.[1] ?? otherwise),
  match(subject, values, arm, otherwise = empty) {
    const arms = values.map((value) => arm(value));
    return subject.flatMap((value) => arms[values.indexOf(value)] ?? otherwise);
  },
  newRegister(initial, body) {
    const register = declareRegister();
    return register.local(initial, body(register));
  },
  ...{ precedence, recursive, triviaBefore },
  infixLeft: level(chainLeft),
  infixRight: level(chainRight),
  infixNone: level(chainNone),
  prefix: level(before),
  loosePrefix: level(before, true),
  postfix: level(chainPost),
};
