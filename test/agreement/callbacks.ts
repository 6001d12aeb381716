// Callbacks as source text. Only primitives are coerced and no function escapes, since the text of a
// function differs between the engines.
import type { Effect, Scope } from "./scope.js";

/** Declared at the top of each module of grammars, so these are private to it. */
export const PRELUDE = `
const LIMIT = 7;
const TABLE = { a: 1, b: "bee", 1: null };
const WORDS = new Set(["a", "ab", "1"]);
const wrap = (value) => ({ wrapped: value });
const OPERATIONS = { box(value) { return [typeof this, value]; } };
function isEven(value) { return weigh(value) % 2 === 0; }
`;

/** What a callback knows of an argument. A list is a tuple. */
export type Argument = "any" | "text" | "primitive" | "node" | readonly Argument[];

/** Among them are names that generated code is likely to use. */
const NAMES = "a b x y value node item pos run input v1 v2 c1 start end saved $ é".split(" ");
const BINARY = "+ - * / % ** << >> >>> & | ^ < <= > >= == != === !== && || ??".split(" ");
const PRIMITIVES = [
  ...["0", "1", "2", "-0", "-1", "1.5", "1e21", "NaN", "true", "false", "null", "undefined", "LIMIT"],
  ...[
    '""',
    '"a"',
    `'"'`,
    `"'"`,
    '"`"',
    '"//"',
    '"/*"',
    '"pos += 1"',
    String.raw`"\\"`,
    '"$&"',
    '"__proto__"',
  ],
  ...['`"`', "`'`", "`)`", "`two\n  lines`"],
];
const PATTERNS = ["/^'/", '/"/', "/[/(]/", "/a|b$/", "/`/", String.raw`/\d\)?/u`, "/[^a]/i"];
const COMMENTS = ['/* " */', "/* it's ) */", "/* JSON.parse(pos) */", "// `(\n"];
const KEYS = ["type", "value", "loc", "a", "type", '"b c"', "1", "0", "length", "constructor"];

/** An expression as the operand of any operator. */
const tight = (source: string): string => (/^[\p{L}$][\w$]*$/u.test(source) ? source : `(${source})`);

/** Writes the expressions of one callback. */
class Writer {
  private readonly variables: { name: string; kind: Argument }[] = [];
  private readonly unused: string[];
  private readonly effects: readonly Effect[];

  constructor(private readonly s: Scope) {
    this.unused = [...NAMES];
    this.effects = s.chance(0.6) ? s.draft.effects : [];
  }

  private bind(kind: Argument): string {
    const [name = `p${this.variables.length}`] = this.unused.splice(this.s.below(this.unused.length), 1);
    this.variables.push({ name, kind });
    return name;
  }

  parameters(kinds: readonly Argument[]): string {
    const { s } = this;
    const kept = s.chance(0.1) ? s.below(kinds.length + 1) : kinds.length;
    const patterns = kinds.slice(0, kept).map((kind) => this.pattern(kind));
    if (s.chance(kept < kinds.length ? 0.5 : 0.04))
      patterns.push(s.chance(0.7) ? `...${this.bind("any")}` : this.withDefault());
    return patterns.join(", ");
  }

  private withDefault(): string {
    const fallback = this.any(1);
    return `${this.bind("any")} = ${fallback}`;
  }

  private pattern(kind: Argument): string {
    const { s } = this;
    if (Array.isArray(kind) && s.chance(0.85)) {
      if (s.chance(0.05)) return `{ 1: ${this.bind("any")}, length: ${this.bind("any")} }`;
      const skipped = s.chance(0.25) ? 1 : 0;
      return `[${", ".repeat(skipped)}${this.parameters(kind.slice(skipped))}]`;
    }
    if (kind === "node" && s.chance(0.2))
      return `{ type: ${this.bind("any")}, ${s.pick("...", "value: ")}${this.bind("any")} }`;
    // These throw on some values, and must do so even if nothing uses what they bind.
    if (this.effects.includes("throws") && s.chance(0.1))
      return s.chance(0.5) ? `[${this.bind("any")}]` : `{ length: ${this.bind("any")} }`;
    return s.chance(0.06) ? this.withDefault() : this.bind(kind);
  }

  variable(): string {
    return this.variables.length > 0 ? this.s.pick(...this.variables).name : "null";
  }

  private text(): string {
    const texts = this.variables.filter(({ kind }) => kind === "text");
    return texts.length > 0 ? this.s.pick(...texts).name : `show(${this.variable()}).slice(0, 4)`;
  }

  /** An expression that only builds a value from the arguments. */
  literal(depth: number): string {
    const { s } = this;
    if (depth === 0) return s.chance(0.75) ? this.variable() : s.pick(...PRIMITIVES);
    const inner = () => this.literal(s.below(depth));
    return s.chance(0.3) ? `[${s.list(s.below(4), inner).join(", ")}]` : this.object(inner, inner);
  }

  object(value: () => string, key: () => string): string {
    const { s } = this;
    const plain = () => `${s.pick(...KEYS)}: ${value()}`;
    const shorthand = () => (this.variables.length > 0 ? this.variable() : plain());
    const spread = () => `...${this.variable()}`;
    const computed = () =>
      `[${s.chance(0.5) ? s.pick('"__proto__"', '"type"') : `typeof ${tight(key())}`}]: ${value()}`;
    const fields = s.list(1 + s.below(3), () =>
      s.call(plain, plain, plain, shorthand, shorthand, s.chance(0.5) ? spread : computed),
    );
    const rare = [`${s.pick("__proto__", '"__proto__"')}: ${s.pick("null", "TABLE", "{ value: 1 }")}`];
    if (this.effects.includes("logs")) rare.push(`get value() { return note("getter", 1); }`);
    if (s.chance(0.1)) fields.splice(s.below(fields.length + 1), 0, s.pick(...rare));
    return `{ ${fields.join(", ")} }`;
  }

  /** An expression whose value is a primitive. */
  primitive(depth: number): string {
    const { s } = this;
    const known = this.variables.find(({ kind }) => kind === "primitive");
    if (depth === 0 && known && s.chance(0.7)) return known.name;
    if (depth === 0)
      return s.pick(s.pick(...PRIMITIVES), this.text(), this.text(), `weigh(${this.variable()})`);
    const inner = () => tight(this.primitive(s.below(depth)));
    const binary = () => `${inner()} ${s.pick(...BINARY)} ${inner()}`;
    return s.call(
      binary,
      binary,
      () => `${s.pick("!", "-", "+", "~", "void ", "typeof ")}${inner()}`,
      () => `${inner()} ? ${inner()} : ${inner()}`,
      () => `\`${s.pick('"', "'", "(", "")}\${${inner()}}${s.pick('"', "\\`", "${`'`}", "")}\``,
      () => `${this.text()}.length`,
      () => `${inner()}?.toString()`,
      () => `TABLE[${this.text()}]`,
      () => `${s.pick("Number", "String", "Math.abs", "parseInt")}(${inner()})`,
      () => this.test(depth),
    );
  }

  /** An expression that is true more often than not. */
  test(depth: number): string {
    const { s } = this;
    const inner = () => this.test(depth - 1);
    const simple = [
      () => `weigh(${this.variable()}) % ${s.pick(2, 5, "LIMIT")} ${s.pick("!== 1", "> 0", "")}`,
      () => `!${this.text()}.${s.pick("startsWith", "endsWith")}(${s.pick('`"`', "`'`", '"b"')})`,
      () => `${s.pick("!", "")}${this.text()}.match(${s.pick(...PATTERNS)})`,
      () => `!${s.pick(...PATTERNS)}.test(${this.text()})`,
      () => `!WORDS.has(${this.variable()})`,
      () => `${this.variable()} ${s.pick("!==", "!==", "===")} ${s.pick('"a"', '"b"', "undefined")}`,
      () => `!(${s.pick(`${this.text()} in TABLE`, `${this.variable()} instanceof Box`)})`,
    ];
    if (this.effects.includes("counts") && s.chance(0.3)) {
      const [seen, key] = [s.once("seen", "new Set()"), this.text()];
      return s.pick(`${this.count()} % 4 > 0`, `!${seen}.delete(${key}) && !!${seen}.add(${key})`);
    }
    if (depth <= 0 || s.chance(0.5)) return s.call(...simple);
    return s.call(
      () => `${inner()} ${s.pick("&&", "||", "||")} ${s.chance(0.3) ? s.pick(...COMMENTS) : ""} ${inner()}`,
      () => `(${inner()} ? ${inner()} : ${tight(this.primitive(depth - 1))})`,
      () => `!(${this.primitive(depth - 1)}) === !(${inner()})`,
    );
  }

  any(depth: number): string {
    const { s } = this;
    if (depth === 0) return this.literal(0);
    const inner = () => this.any(s.below(depth));
    const object = () => this.object(inner, inner);
    if (this.effects.length > 0 && s.chance(0.15)) return `(${this.effect()}, ${inner()})`;
    return s.call(
      object,
      object,
      () => `[${inner()}, ${s.pick("", "", ", ", "...[1], ")}${inner()}]`,
      () => this.primitive(depth),
      () => this.primitive(depth),
      () => `${this.test(depth - 1)} ? ${inner()} : ${inner()}`,
      () => `${tight(inner())} ${s.pick("&&", "||", "??")} ${tight(inner())}`,
      () => `${this.variable()}?.${s.pick("value", "[0]", "length", "type")}`,
      () => `${s.pick("wrap", "new Box", "Array.of")}(${s.pick("", ...COMMENTS)} ${inner()})`,
      () =>
        s.pick(
          "IMPORTED",
          "IMPORTED.value",
          s.declare("captured", s.pick("3", '"text"', "[1]", "{ type: 1 }")),
        ),
      () => {
        const target = this.variables.find(({ kind }) => kind === "any");
        return target ? `(${target.name} = [${inner()}])` : "({ make: () => 0 }).make.name";
      },
      () => `[${inner()}].map((pos) => [pos, ${inner()}])`,
    );
  }

  private count(): string {
    const { s } = this;
    const place = this.effects.includes("assigns")
      ? s.once("count", "0", "let")
      : `${s.once("state", "{ count: 0 }")}.count`;
    return s.pick(`${place}++`, `++${place}`, `(${place} += 3)`);
  }

  /** An expression that somebody could tell had run. */
  effect(): string {
    const { s } = this;
    const [subject, tag] = [this.variable(), s.below(100)];
    const counted = () => `note(${tag}, ${this.count()})`;
    return {
      logs: () => `note(${tag}, [${this.variables.map(({ name }) => name).join(", ")}])`,
      counts: counted,
      assigns: counted,
      throws: () => s.pick(`${subject}.length`, `weigh(${subject}) % 5 === ${s.below(5)} && null.value`),
      mutates: () =>
        s.pick(
          `Array.isArray(${subject}) && ${subject}.${s.pick("push(0)", "reverse()", "pop()")}`,
          `${subject}?.type !== undefined && ${s.pick(`(${subject}.type = ${tag})`, `delete ${subject}.type`)}`,
        ),
    }[s.pick(...this.effects)]();
  }

  /** A whole function, in any of the ways to write one. */
  function(parameters: string, result: string): string {
    const { s } = this;
    const effect = this.effects.length > 0 && s.chance(0.7) ? this.effect() : undefined;
    if (s.chance(0.7)) {
      const body = effect ? `(${effect}, ${result})` : result.startsWith("{") ? `(${result})` : result;
      return `${/^[\w$]+$/.test(parameters) && s.chance(0.5) ? parameters : `(${parameters})`} => ${body}`;
    }
    const statements = effect ? [`${effect};`] : [];
    if (this.effects.includes("throws") && s.chance(0.7))
      statements.push(
        `if (weigh(${this.variable()}) % 5 === ${s.below(5)}) throw new ${s.pick("Error", "RangeError")}("thrown ${s.below(100)}");`,
      );
    statements.push(
      s.pick(
        `return ${result};`,
        `return ${result};`,
        `const result = ${result}; ${s.pick(...COMMENTS)} return result;`,
        `for (;;) try { return ${result}; } finally { ${s.pick(...COMMENTS)} }`,
      ),
    );
    const block = `{ ${statements.join(" ")} }`;
    const asksHowCalled = this.effects.includes("logs") ? `note(typeof this, arguments.length);` : "";
    return s.pick(
      `(${parameters}) => ${block}`,
      `(${parameters}) => ${block}`,
      `function (${parameters}) ${block}`,
      `function (${parameters}) { ${asksHowCalled} ${statements.join(" ")} }`,
      `function named(${parameters}) { ${asksHowCalled} ${statements.join(" ")} }`,
      `({ method(${parameters}) ${block} }).method`,
    );
  }
}

function write(s: Scope, kinds: readonly Argument[], result: (writer: Writer) => string): string {
  const writer = new Writer(s);
  const parameters = writer.parameters(kinds);
  return writer.function(parameters, result(writer));
}

const sometimesNamed = (s: Scope, source: string): string =>
  s.chance(0.15) ? s.declare("f", source) : source;

const anyValue = (s: Scope) => (writer: Writer) =>
  s.chance(0.4) ? writer.literal(s.below(3)) : writer.any(1 + s.below(2));

/** A callback that makes any value of its arguments. */
export const mapper = (s: Scope, ...kinds: Argument[]): string =>
  sometimesNamed(s, write(s, kinds, anyValue(s)));

/** A callback that accepts most arguments. */
export const tester = (s: Scope, kind: Argument): string =>
  s.chance(0.1)
    ? "isEven"
    : sometimesNamed(
        s,
        write(s, [kind], (writer) => writer.test(2)),
      );

/** A callback that makes an `Either`, whose error is a message. */
export const decider = (s: Scope, ...kinds: Argument[]): string =>
  write(s, kinds, (writer) => {
    const [value, error] = [
      anyValue(s)(writer),
      s.pick('"refused"', `\`no \${weigh(${writer.variable()})}\``),
    ];
    const sides = s.pick(
      `c.Either.right(${value}) : c.Either.left(${error})`,
      `{ ok: true, value: ${value} } : { ok: false, error: ${error} }`,
    );
    return `${writer.test(1)} ? ${sides}`;
  });

/** A callback that makes a node of a syntax tree. */
export const nodeBuilder = (s: Scope, ...kinds: Argument[]): string =>
  write(s, kinds, (writer) => {
    const field = () => (s.chance(0.8) ? writer.literal(s.below(2)) : writer.any(1));
    return s.chance(0.5) ? `{ type: "T${s.below(3)}", value: ${field()} }` : writer.object(field, field);
  });

/** The result of a callback that adds `loc` to `node`. */
export const located = (s: Scope, loc: string): string =>
  s.pick(
    `({ ...node, loc: ${loc} })`,
    `({ ...node, loc: ${loc} })`,
    `({ loc: ${loc}, type: 0, ...node })`,
    `({ ...node, type: ${loc}, inner: node })`,
    `({ ...node, ...node, value: node?.value, loc: ${loc} })`,
    `({ ...node, loc: note("loc", ${loc}) })`,
  );

/** An operator: a callback that takes its text, and gives a function of `arity` operands. */
export function curried(s: Scope, arity: number): string {
  const operands = Array<Argument>(arity).fill("node");
  const writer = new Writer(s);
  const outer = writer.parameters(["any"]);
  // Effects before the operands are known must happen when the operator is read.
  if (s.chance(0.3)) return writer.function(outer, write(s, operands, anyValue(s)));
  return `(${outer}) => ${writer.function(writer.parameters(operands), anyValue(s)(writer))}`;
}
