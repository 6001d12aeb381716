// What a parser adds to a web page.
import { build } from "esbuild";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import peggy from "peggy";
import type { Grammar } from "../harness/contenders.js";
import type { Cost } from "../harness/cost.js";
import type { Workspace } from "../harness/workspace.js";
import { GRAMMAR as PEGGY_JSON } from "../rivals/peggy.js";
import { ES5, GRAPHQL, JAVASCRIPT_EXAMPLE, JSON_GRAMMAR, TWO_DIGITS } from "./grammars.js";

interface Pairing {
  readonly name: string;
  readonly grammar: Grammar;
  readonly peer: string;
  /** The text of a module that exports the peer's parser. */
  peerModule(): string;
}

const parseFrom = (specifier: string) => (): string => `export { parse } from "${specifier}";`;
const byPeggy = (grammar: string) => (): string =>
  peggy.generate(grammar, { output: "source", format: "es" });

const PAIRINGS: readonly Pairing[] = [
  { name: "javascript", grammar: JAVASCRIPT_EXAMPLE, peer: "acorn", peerModule: parseFrom("acorn") },
  { name: "es5", grammar: ES5, peer: "acorn", peerModule: parseFrom("acorn") },
  { name: "graphql", grammar: GRAPHQL, peer: "graphql-js", peerModule: parseFrom("graphql") },
  { name: "json", grammar: JSON_GRAMMAR, peer: "Peggy", peerModule: byPeggy(PEGGY_JSON) },
  {
    name: "two digits and a comma",
    grammar: TWO_DIGITS,
    peer: "Peggy",
    peerModule: byPeggy('pair = @[0-9] "," @[0-9]'),
  },
];

/** The kilobytes of a module with all that it uses. */
async function sizesOf(contents: string, resolveDir: string): Promise<{ minified: number; gzipped: number }> {
  const options = { bundle: true, minify: true, format: "esm", write: false } as const;
  const bytes = (await build({ ...options, stdin: { contents, resolveDir } })).outputFiles[0]!.contents;
  return { minified: bytes.length / 1000, gzipped: gzipSync(bytes).length / 1000 };
}

export async function moduleSizes(
  workspace: Workspace,
  _isQuick: boolean,
  wants: (name: string) => boolean,
): Promise<Cost[]> {
  const costs: Cost[] = [];
  for (const { name, grammar, peer, peerModule } of PAIRINGS.filter(({ name }) => wants(name))) {
    const file = fileURLToPath((await workspace.compile(grammar.path)).url);
    const ours = await sizesOf(
      `export { ${grammar.exported} } from ${JSON.stringify(file)};`,
      workspace.folder,
    );
    const theirs = await sizesOf(peerModule(), workspace.folder);
    for (const form of ["minified", "gzipped"] as const)
      costs.push({
        name: `${name}, ${form}`,
        unit: "KB",
        ours: ours[form],
        rival: { name: peer, cost: theirs[form] },
      });
  }
  return costs;
}
