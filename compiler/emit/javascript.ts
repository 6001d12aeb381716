// JavaScript and declarations from TypeScript. tsc does this, since it keeps comments and renames nothing.
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import { ts } from "ts-morph";
import type { Place } from "../../src/core/site.js";
import type { MappedCode, Mapping } from "./source-map.js";

/** The place in the sources of a line (from 1) and column (from 0) of some TypeScript. */
export type PlaceLookup = (line: number, column: number) => Place | undefined;

/** Looks places up among the mappings of generated TypeScript. */
function lookupIn(mappings: readonly Mapping[]): PlaceLookup {
  const byLine = new Map<number, Mapping[]>();
  for (const each of mappings) byLine.set(each.line, [...(byLine.get(each.line) ?? []), each]);
  return (line, column) => byLine.get(line)?.findLast((each) => each.column <= column)?.place;
}

/** Erases the types, and writes an ES module unless `options` say otherwise. Without a `lookup` it maps nothing. */
export function toJavaScript(source: string, options: ts.CompilerOptions, lookup?: PlaceLookup): MappedCode {
  const { outputText, sourceMapText } = ts.transpileModule(source, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      newLine: ts.NewLineKind.LineFeed,
      ...options,
      sourceMap: lookup !== undefined,
    },
  });
  if (!lookup) return { code: outputText, mappings: [] };
  const mappings: Mapping[] = [];
  eachMapping(new TraceMap(sourceMapText!), (each) => {
    const place = each.source === null ? undefined : lookup(each.originalLine, each.originalColumn);
    if (place || mappings.at(-1)?.place)
      mappings.push({ line: each.generatedLine, column: each.generatedColumn, place });
  });
  return { code: outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, ""), mappings };
}

/** The comments that open a generated module. tsc drops them with the type import that they stand on. */
const headOf = (module: string): string => /^(\/[/*].*\n)*/.exec(module)![0];

/** A generated module as JavaScript. */
export function eraseTypes(typed: MappedCode, semantics: ts.CompilerOptions, asCommonJs = false): MappedCode {
  const commonJs = { module: ts.ModuleKind.CommonJS, esModuleInterop: true, verbatimModuleSyntax: false };
  const options = asCommonJs ? { ...semantics, ...commonJs } : semantics;
  const typedHead = headOf(typed.code);
  const headless = typedHead.replace(/.+/g, "") + typed.code.slice(typedHead.length);
  const lookup = typed.mappings.length > 0 ? lookupIn(typed.mappings) : undefined;
  const { code, mappings } = toJavaScript(headless, options, lookup);
  const head = typedHead.replace("// @ts-ignore\n", "");
  const added = head.split("\n").length - 1;
  return { code: head + code, mappings: mappings.map((each) => ({ ...each, line: each.line + added })) };
}

/** The `.d.ts` of a generated module. */
export function toDeclarations(module: string): string {
  const head = headOf(module);
  const compilerOptions = { newLine: ts.NewLineKind.LineFeed };
  return head + ts.transpileDeclaration(module.slice(head.length), { compilerOptions }).outputText;
}
