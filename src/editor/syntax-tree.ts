import { Parser } from "../combinators/parser.js";
import { bind, get, INDEX, INPUT, pick, scope } from "../core/build.js";
import { GrammarError } from "../core/grammar-error.js";
import type { Node } from "../core/node.js";
import { nodeOf } from "../core/operand.js";
import { captureSite } from "../core/site.js";
import { prepareFragment } from "../rewrite/prepare.js";
import { errorAt } from "../runtime/errors.js";
import type { Run } from "../runtime/run.js";
import { assemble } from "./assemble.js";
import { onlyDecisions } from "./decisions.js";
import { FIRST_NAME, newEntries, type LogEntries, type LogEntry } from "./entries.js";
import { ENTRIES, LOG_MISSING, logSkipped, mark, withLog } from "./log.js";
import { rewriteUp } from "./copy.js";
import { branch, compute, REST_OF_INPUT, RUN, value } from "./nodes.js";
import { plainParse, type LoggedParse } from "./plain-parse.js";
import type { RawError } from "./recovery/repairs.js";
import { tolerate } from "./recovery/tolerate.js";
import { withSkipsLogged } from "./skips.js";
import type { SyntaxNode } from "./tree.js";

const RESERVED_NAMES = ["root", "token", "trivia", "error", "missing"];

/**
 * A parser for the lossless tree of any text. Each parser in `names` makes a node of that kind wherever it matches.
 * Bad text gives its tree as `partial`, beside `errors`.
 * @example syntaxTree(program, { Statement: statement, Call: call })
 */
export function syntaxTree<Name extends string = never>(
  grammar: Parser<unknown>,
  names: Readonly<Record<Name, Parser<unknown>>> = {} as Record<Name, never>,
): Parser<SyntaxNode<Name>> {
  const site = captureSite();
  const root = nodeOf(grammar);
  const kinds = new Map<Node, number[]>();
  for (const [i, [name, parser]] of Object.entries(names).entries()) {
    if (RESERVED_NAMES.includes(name))
      throw new GrammarError(`A tree has its own use for the kind "${name}". Give that rule another name.`);
    const node = nodeOf(parser);
    kinds.set(node, [...(kinds.get(node) ?? []), FIRST_NAME + i]);
  }
  // The rules of the grammar may not all be defined yet.
  return new Parser({ kind: "rule", define: () => treeOf(marked(root, kinds), Object.keys(names)), site });
}

function marked(root: Node, kinds: ReadonlyMap<Node, readonly number[]>): Node {
  const withMarks = (node: Node, original: Node): Node =>
    (kinds.get(original) ?? []).reduceRight<Node>((inner, kind) => mark(kind, inner), node);
  return prepareFragment(rewriteUp(root, withMarks));
}

const isComplete = ({ log }: LoggedParse): boolean => log !== undefined;

/**
 * The text is parsed as the grammar says, which is all that good text needs, and gives the grammar's own errors.
 * Only if that fails is it parsed again, with repairs.
 */
function treeOf(root: Node, names: readonly string[]): Node {
  const parse = bind(plainParse(withSkipsLogged(onlyDecisions(root))), (plain) =>
    branch(compute(isComplete, plain), pick(0, plain, REST_OF_INPUT), withRepairs(root, plain)),
  );
  return scope(
    ENTRIES,
    compute(newEntries, INPUT),
    compute(finish, RUN, get(ENTRIES), value(names), INDEX, parse),
  );
}

function finish(
  run: Run,
  entries: LogEntries,
  names: readonly string[],
  begin: number,
  { log, errors }: LoggedParse,
): SyntaxNode {
  run.errors = errors;
  return assemble(entries, log!, names, {
    start: begin === run.begin ? 0 : begin,
    begin,
    end: run.input.length,
  });
}

function withRepairs(root: Node, plain: Node): Node {
  const hooks = {
    skipped: logSkipped,
    missing: LOG_MISSING,
    isolate: (search: Node) => search,
  };
  return compute(
    repairedParse,
    RUN,
    plain,
    withLog(tolerate(withSkipsLogged(onlyDecisions(root, { isCompact: true })), hooks)),
  );
}

function repairedParse(run: Run, plain: LoggedParse, [rawErrors, log]: [RawError[], LogEntry]): LoggedParse {
  // The plain parse has described the first failure that the grammar could not recover from, and all before it.
  let errors = plain.errors!;
  const described = errors.error.offset - run.base;
  const firstRepaired = rawErrors.findIndex(({ isOwn }) => !isOwn);
  for (const { index, messages, expected } of rawErrors.slice(firstRepaired + 1)) {
    if (index > described)
      errors = { error: errorAt(run, "syntax", index, [...messages], [...expected]), earlier: errors };
  }
  return { log, errors };
}
