// The script that gives a page its parsers, compiled.
import { build, type BuildFailure } from "esbuild";
import { dirname, join } from "node:path";
import type { Parser } from "../../src/combinators/parser.js";
import type { Node } from "../../src/core/node.js";
import { nodeOf } from "../../src/core/operand.js";
import type * as Editor from "../../src/editor/index.js";
import { BuildError, startOf } from "../diagnostics.js";
import { emitModule } from "../emit/module.js";
import { ownLibrary } from "../load/bundle.js";
import type { LoadedGrammar } from "../load/index.js";
import { resolveOwn } from "../load/library.js";
import { PARSERS_GLOBAL, type Parsers } from "./client/contents.js";
import { rulesToShow } from "./names.js";

/** It must be loaded with the grammar, so that its callbacks are recorded too. */
export const EDITOR_MODULE = "chervil/editor";

/** The parsers for one export, made by the grammar's own copy of the library. */
export function parsersOf(grammar: LoadedGrammar, name: string): Parsers {
  const parser = grammar.exports[name] as Parser<unknown>;
  const { syntaxTree, completions } = grammar.modules.get(resolveOwn(EDITOR_MODULE)!)!
    .exports as typeof Editor;
  const rules = rulesToShow(nodeOf(parser), grammar.recorder);
  const ParserOfGrammar = parser.constructor as new (node: Node) => Parser<unknown>;
  const names = Object.fromEntries([...rules].map(([kind, node]) => [kind, new ParserOfGrammar(node)]));
  return { value: parser, tree: syntaxTree(parser, names), hints: completions(parser) };
}

/** A script that defines their compiled forms. */
export async function parsersScript(grammar: LoadedGrammar, name: string): Promise<string> {
  const folder = dirname(grammar.file);
  const roots = new Map(Object.entries(parsersOf(grammar, name)).map(([key, each]) => [key, nodeOf(each)]));
  const { code } = emitModule(grammar, roots, { output: join(folder, "play.ts"), spelling: (path) => path });
  try {
    const { outputFiles } = await build({
      stdin: { contents: code, loader: "ts", resolveDir: folder },
      bundle: true,
      write: false,
      format: "iife",
      globalName: PARSERS_GLOBAL,
      // Names are kept, since a value shows those of its classes.
      minifyWhitespace: true,
      logLevel: "silent",
      plugins: [ownLibrary],
    });
    return outputFiles[0]!.text;
  } catch (failure) {
    const [first] = (failure as Partial<BuildFailure>).errors ?? [];
    if (!first) throw failure;
    const reason = `A page runs the parser in a browser, and its callbacks import what no browser has. ${first.text}.`;
    throw new BuildError(reason, startOf(grammar.file));
  }
}
