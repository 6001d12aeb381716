// A generated module must pass any user's tsc, though its callbacks have lost their types.
import { ts } from "ts-morph";
import { findNodes } from "../load/syntax.js";
import {
  applyEdits,
  COMMENT,
  insert,
  isTextToken,
  layoutEdits,
  type Edit,
} from "../quote/functions/edits.js";
import { hostWithStandardTypes } from "./types/standard-types.js";

/** Every check that a user's tsconfig might switch on. */
export const STRICTEST: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2022.d.ts"],
  module: ts.ModuleKind.ESNext,
  types: [],
  strict: true,
  strictNullChecks: true,
  allowUnreachableCode: false,
  allowUnusedLabels: false,
  erasableSyntaxOnly: true,
  exactOptionalPropertyTypes: true,
  noFallthroughCasesInSwitch: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
};

/**
 * The strictest flags, but for those of a project's own under which more can fail: an old target lacks the types
 * of what any supported Node has, and a test for a missing value looks needless where none can be missing.
 */
function loosenedTo(own: ts.CompilerOptions): ts.CompilerOptions {
  const target = Math.max(ts.ScriptTarget.ES2015, Math.min(own.target ?? Infinity, STRICTEST.target!));
  const { strict = false, strictNullChecks = strict, noUncheckedIndexedAccess = false } = own;
  const lib = [`lib.${ts.ScriptTarget[target]!.toLowerCase()}.d.ts`];
  return { ...STRICTEST, target, lib, strictNullChecks, noUncheckedIndexedAccess };
}

/** The module with `// @ts-ignore` above each line that fails under the strictest flags, or under a project's `own`. */
export function suppressTypeErrors(code: string, own: ts.CompilerOptions = STRICTEST): string {
  const flagSets = new Map([STRICTEST, loosenedTo(own)].map((flags) => [JSON.stringify(flags), flags]));
  const edits = [...flagSets.values()].flatMap((flags) => suppressions(code, flags));
  return applyEdits(code, 0, code.length, [...new Map(edits.map((edit) => [edit.start, edit])).values()]);
}

function suppressions(code: string, flags: ts.CompilerOptions): Edit[] {
  const source = ts.createSourceFile("module.ts", code, flags.target!, true);
  const host = hostWithStandardTypes(flags, () => source);
  host.resolveModuleNameLiterals = (specifiers) => specifiers.map(() => ({ resolvedModule: undefined }));
  const program = ts.createProgram([source.fileName], flags, host);
  const [broken] = program.getSyntacticDiagnostics(source);
  if (broken) {
    const near = code.slice(Math.max(0, broken.start - 80), broken.start + 80);
    throw new Error(
      `The generated module has a syntax error (${ts.flattenDiagnosticMessageText(broken.messageText, " ")}) near:\n${near}`,
    );
  }
  // The imports are not resolved here, and nothing depends on their types.
  const imports = source.statements.filter(ts.isImportDeclaration);
  const failures = program
    .getSemanticDiagnostics(source)
    .filter(({ start = 0 }) => start >= (imports.at(-1)?.end ?? 0));
  const spans = failures.length > 0 ? multilineSpans(source) : [];
  return failures.map(({ start = 0 }) => suppressAt(source, start, spans));
}

/** The strings, template parts and comments that run over a line's end, as `[start, end]`. */
function multilineSpans(source: ts.SourceFile): [number, number][] {
  const tokens = findNodes(source, isTextToken).map((token): [number, number] => [
    token.getStart(),
    token.end,
  ]);
  const comments = layoutEdits(source, new RegExp(COMMENT, "g"), "").map(
    ({ start, end }): [number, number] => [start, end],
  );
  return [...tokens, ...comments].filter(([start, end]) => source.text.slice(start, end).includes("\n"));
}

function suppressAt(source: ts.SourceFile, position: number, spans: readonly [number, number][]): Edit {
  const { text } = source;
  const lineStart = position - source.getLineAndCharacterOfPosition(position).character;
  const [, spanEnd] = spans.find(([start, end]) => start < lineStart && lineStart < end) ?? [];
  if (spanEnd === undefined)
    return insert(lineStart, `${/^[ \t]*/.exec(text.slice(lineStart, position))![0]}// @ts-ignore\n`);
  // The line starts inside text, so a new one starts after that. No line may start with `as` or `!`.
  const suffix = /^(\s*(as any|!(?!=)))*/.exec(text.slice(spanEnd))![0];
  return insert(spanEnd + suffix.length, "\n// @ts-ignore\n");
}
