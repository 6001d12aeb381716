import {
  CHAR,
  CURSOR,
  negate,
  runtimeCall,
  type Expression,
  type Local,
  type Role,
} from "../machine/expressions.js";
import {
  allInstructions,
  leaves,
  localsRead,
  localWritten,
  type Block,
  type Body,
  type If,
  type Instruction,
  type Label,
  type Routine,
} from "../machine/instructions.js";
import { atLeast, PRECEDENCE } from "./linker.js";
import { READ_FIELDS, type Scope } from "./names.js";
import { printExpression, printValue } from "./print-expression.js";

/** The statements of one function. */
export function printRoutine(routine: Routine, scope: Scope): string {
  const statements = new BodyPrinter(scope).statements(routine.body);
  return [...printDeclarations(routine, scope), ...linesOf(statements)].join("\n");
}

function printDeclarations({ body, parameters }: Routine, scope: Scope): string[] {
  const used = new Set<Local>();
  for (const instruction of allInstructions(body)) {
    const written = localWritten(instruction);
    if (written) used.add(written);
    for (const read of localsRead(instruction)) used.add(read);
  }
  const variables = inUsualOrder([...used].filter((each) => !parameters.includes(each)));
  const declare = (variable: Local): string =>
    scope.nameOf(variable) + (variable.type === "any" ? ": any" : " = 0");
  return [
    ...(used.has(CHAR) ? [`const { ${READ_FIELDS.join(", ")} } = run;`] : []),
    ...(variables.length > 0 ? [`let ${variables.map(declare).join(", ")};`] : []),
  ];
}

const DECLARED_ROLES: readonly Role[] = ["char", "value", "start", "count"];

/** The first of each role, then the second. A minifier names by position, so like code then stays alike. */
function inUsualOrder(variables: readonly Local[]): Local[] {
  const byRole = DECLARED_ROLES.map((role) => variables.filter((each) => each.role === role));
  return variables.flatMap((_, rank) => byRole.flatMap((group) => group[rank] ?? []));
}

interface Statement {
  readonly lines: readonly string[];
  /** A simple one can stand after a head with no braces, and an `if` after `else`. */
  readonly form: "simple" | "if" | "compound";
}

const simple = (line: string): Statement => ({ lines: [line], form: "simple" });
const compound = (...lines: string[]): Statement => ({ lines, form: "compound" });
const linesOf = (statements: readonly Statement[]): string[] => statements.flatMap(({ lines }) => lines);
const indented = (statements: readonly Statement[]): string[] =>
  linesOf(statements).map((line) => `\t${line}`);
const remark = (comment: string | undefined): string => (comment ? ` // ${comment}` : "");

/** A head and its statements, on one line if there is one simple statement. */
function clause(head: string, statements: readonly Statement[], comment?: string): string[] {
  const [only, second] = statements;
  if (only?.form === "simple" && !second) return [`${head} ${only.lines[0]}${remark(comment)}`];
  return [`${head} {${remark(comment)}`, ...indented(statements), "}"];
}

class BodyPrinter {
  /** The loop that a bare `break` would leave. */
  private innermost: Label | undefined;

  constructor(private readonly scope: Scope) {}

  statements(body: Body): Statement[] {
    const statements: Statement[] = [];
    for (let i = 0; i < body.length;) {
      const [statement, length] = this.idiom(body.slice(i, i + 3)) ?? [this.statement(body[i]!), 1];
      statements.push(statement);
      i += length;
    }
    return statements;
  }

  /** The few instructions in a row that a person would write as one statement, and how many they are. */
  private idiom([first, second, third]: Body): [Statement, number] | undefined {
    if (first?.op === "assign" && first.target === CURSOR && second?.op === "if") {
      // `if ((pos = skipRule(run, pos)) < 0)`
      const { value: test } = second;
      const isSign = test.kind === "binary" && test.operands[0] === CURSOR && isLiteral(test.operands[1]!, 0);
      return isSign
        ? [this.if(second, `(pos = ${this.value(first.value)}) ${test.operator} 0`), 2]
        : undefined;
    }
    // `c = ++pos < copied ? … : …`, which is the body of a `do` if a loop of the same follows.
    if (!isAdvanceAndRead([first!, second!])) return undefined;
    const guard = third?.op === "loop" && isAdvanceAndRead(third.body.slice(1)) ? guardOf(third) : undefined;
    if (!guard) return [simple(this.read("++pos")), 2];
    return [
      compound(
        `do ${this.read("++pos")}`,
        `while (${this.value(negate(guard.value))});${remark(guard.comment)}`,
      ),
      3,
    ];
  }

  private statement(instruction: Instruction): Statement {
    switch (instruction.op) {
      case "read":
        return simple(this.read("pos"));
      case "assume":
        return compound();
      case "advance":
        return simple(this.increase("pos", instruction.value));
      case "assign":
        return simple(this.assignment(instruction.target, instruction.value));
      case "store":
        return simple(this.assignment(instruction.place, instruction.value));
      case "evaluate": {
        const printed = printExpression(instruction.value, this.scope);
        const isBare = instruction.value.kind === "call" && !mayStartWithBrace(instruction.value);
        return simple(isBare ? `${printed.text};` : `void ${atLeast(PRECEDENCE.unary, printed)};`);
      }
      case "succeed":
        return compound("run.end = pos;", `return ${this.value(instruction.value)};`);
      case "return":
      case "throw": {
        const isBare = isLiteral(instruction.value, undefined);
        return simple(isBare ? "return;" : `${instruction.op} ${this.value(instruction.value)};`);
      }
      case "jump":
        return simple(
          instruction.label === this.innermost ? "break;" : `break ${this.scope.nameOf(instruction.label)};`,
        );
      case "if":
        return this.if(instruction);
      case "switch":
        return this.within(undefined, () => this.switch(instruction));
      case "block":
        return this.labelled(instruction.label, ["{", ...indented(this.statements(instruction.body)), "}"]);
      case "loop":
        return this.within(instruction.label, () => this.labelled(instruction.label, this.loop(instruction)));
    }
  }

  /** With `| 0`, V8 keeps `c` as a bare integer even where it does not inline the call. */
  private read(index: string): string {
    return `c = ${index} < copied ? units[pos]! : ${this.value(runtimeCall("readText", CURSOR))} | 0;`;
  }

  private assignment(place: Expression, value: Expression): string {
    const isIncrease =
      value.kind === "binary" && value.operator === "+" && isSamePlace(value.operands[0]!, place);
    const target = this.value(place);
    return isIncrease ? this.increase(target, value.operands[1]!) : `${target} = ${this.value(value)};`;
  }

  private increase(target: string, by: Expression): string {
    return isLiteral(by, 1) ? `${target}++;` : `${target} += ${this.value(by)};`;
  }

  private if({ value, yes, no, comment }: If, condition = this.value(value)): Statement {
    const lines = clause(`if (${condition})`, this.statements(yes), comment);
    if (no.length === 0) return { lines, form: "if" };
    const otherwise = this.statements(no);
    const [first, ...rest] = linesOf(otherwise);
    const isChain = otherwise.length === 1 && otherwise[0]!.form === "if";
    const [head, ...tail] = isChain ? [`else ${first}`, ...rest] : clause("else", otherwise);
    const joined = lines.length > 1 ? [...lines.slice(0, -1), `} ${head}`] : [...lines, head!];
    return { lines: [...joined, ...tail], form: "if" };
  }

  private switch({ cases, otherwise }: Instruction & { op: "switch" }): Statement {
    const arm = (head: string, body: Body, comment?: string): Statement =>
      compound(
        ...clause(head, [...this.statements(body), ...(leaves(body) ? [] : [simple("break;")])], comment),
      );
    const arms = cases.map(({ codes, body, comment }) =>
      arm(codes.map((code) => `case ${code}:`).join(" "), body, comment),
    );
    if (otherwise.length > 0) arms.push(arm("default:", otherwise));
    return compound("switch (c) {", ...indented(arms), "}");
  }

  private loop(loop: Block): string[] {
    const guard = guardOf(loop);
    if (!guard) return ["for (;;) {", ...indented(this.statements(loop.body)), "}"];
    return clause(
      `while (${this.value(negate(guard.value))})`,
      this.statements(loop.body.slice(1)),
      guard.comment,
    );
  }

  private within(loop: Label | undefined, print: () => Statement): Statement {
    const outer = this.innermost;
    this.innermost = loop;
    const statement = print();
    this.innermost = outer;
    return statement;
  }

  private labelled(label: Label, [first, ...rest]: string[]): Statement {
    return compound(this.scope.isNamed(label) ? `${this.scope.nameOf(label)}: ${first}` : first!, ...rest);
  }

  private value(expression: Expression): string {
    return printValue(expression, this.scope);
  }
}

/** The first instruction of a loop, if that only decides whether to leave it. */
function guardOf({ label, body: [first] }: Block): If | undefined {
  if (first?.op !== "if" || first.no.length > 0) return undefined;
  const [exit] = first.yes;
  return exit?.op === "jump" && exit.label === label ? first : undefined;
}

/** A statement that starts with a brace would be read as a block. A callback may be written in place as an object. */
function mayStartWithBrace(expression: Expression): boolean {
  const { kind } = expression;
  if (kind === "call" || kind === "member" || kind === "index")
    return mayStartWithBrace(expression.operands[0]!);
  return kind === "object" || kind === "callback";
}

const isSamePlace = (a: Expression, b: Expression): boolean =>
  a.kind === "member" && b.kind === "member"
    ? a.member === b.member && isSamePlace(a.operands[0]!, b.operands[0]!)
    : a === b;

const isLiteral = (expression: Expression, value: unknown): boolean =>
  expression.kind === "value" && Object.is(expression.value, value);

const isAdvanceAndRead = ([advance, read, more]: Body): boolean =>
  advance?.op === "advance" && isLiteral(advance.value, 1) && read?.op === "read" && !more;
