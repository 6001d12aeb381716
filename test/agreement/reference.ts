// The promise about callbacks, as a program: each runs once, at once, each time its parser matches. This is the
// plainest library that keeps it, and shares no code with the engines. It gives values and calls, but no errors.

/** Everything that backtracking undoes. */
interface State {
  readonly at: number;
  readonly registers: ReadonlyMap<object, unknown>;
  readonly hasRecovered: boolean;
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
  constructor(readonly run: (state: State) => Reply) {}

  /** Whether the input is accepted, and the value if there is one. */
  read(text: string, isWhole: boolean) {
    input = text;
    const { ok, state, value } = this.run({ at: 0, registers: new Map(), hasRecovered: false });
    if (!ok || (isWhole && state.at < text.length)) return { ok: false, value: undefined };
    return { ok: !state.hasRecovered, value: isWhole ? value : { value, end: state.at } };
  }

  flatMap(f): Plain {
    return new Plain((state) => {
      const reply = this.run(state);
      return reply.ok ? f(reply.value).run(reply.state) : reply;
    });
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
    return listOf(() => this, bounds);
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

const seq = (...parsers: Plain[]): Plain =>
  parsers.reduce(
    (before, parser) => before.flatMap((values) => parser.map((value) => [...values, value])),
    unit.map(() => []),
  );
const lift = (f, ...parsers: Plain[]) => seq(...parsers).map((values) => f(...values));

const choice = (...parsers: Plain[]): Plain =>
  new Plain((state) => {
    let reply = no(state);
    for (const parser of parsers) if (!missed((reply = parser.run(state)), state)) break;
    return reply;
  });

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

const anyChar = member("", false);

const position = offset.map((offset) => {
  // The cursor may stand between the two halves of a CRLF.
  const before = input.slice(0, offset).replace(/\r$/, input[offset] === "\n" ? " " : "\r");
  const lines = before.split(/\r\n|\r|\n/);
  return { offset, line: lines.length, column: [...lines.at(-1)!].length + 1 };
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

const chainPost = (operand, operator) =>
  operand.flatMap((first) => foldFrom(first, operator, (value, f) => f(value)));
const chainPre = (operator, operand) =>
  lift((all, last) => all.reduceRight((value, f) => f(value), last), operator.many(), operand);
const chainLeft = (operand, operator) =>
  operand.flatMap((first) => foldFrom(first, seq(operator, operand), (left, [f, right]) => f(left, right)));

function chainRight(operand, operator): Plain {
  const group = (left, [next, ...rest]) => (next ? (0, next[0])(left, group(next[1], rest)) : left);
  return lift(group, operand, seq(operator, operand).many());
}

function chainNone(operand, operator): Plain {
  const rest = seq(operator, operand).skip(choice(notFollowedBy(operator), operator.next(empty)));
  return lift((left, rest) => (rest ? (0, rest[0])(left, rest[1]) : left), operand, rest.optional());
}

const level =
  (chain) =>
  (...operators) =>
  (operand) =>
    chain(operand, choice(...operators));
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
  take: (count) => regex(new RegExp(`.{${count}}`, "su")),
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
  recursive(define) {
    const body = define(lazy(() => body));
    return body;
  },
  newRegister(initial, body) {
    const register = declareRegister();
    return register.local(initial, body(register));
  },
  precedence: (atom, ...levels) => levels.reduce((operand, over) => over(operand), atom),
  infixLeft: level(chainLeft),
  infixRight: level(chainRight),
  infixNone: level(chainNone),
  prefix: level((operand, operator) => chainPre(operator, operand)),
  postfix: level(chainPost),
};
