// Recovery on real files. Every rule that a grammar keeps in a variable is a named node, as on the page of `chervil play`.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { schema } from "../../bench/inputs/packages.js";
import { Random } from "../../bench/inputs/random.js";
import { program } from "../../bench/inputs/script.js";
import { loadGrammar } from "../../compiler/load/index.js";
import type { Parsers } from "../../compiler/play/client/contents.js";
import { EDITOR_MODULE, parsersOf } from "../../compiler/play/parsers.js";
import { damage, isAcceptable } from "./damage.js";
import { expectLossless, treeIn } from "./support.js";

const ROOT = join(import.meta.dirname, "../..");

/** Small files are the harder test, since a few lost nodes are a large share of theirs. */
function smallScripts(folder: string): string[] {
  const names = readdirSync(join(ROOT, folder)).filter((name) => name.endsWith(".js"));
  const texts = names.sort().map((name) => readFileSync(join(ROOT, folder, name), "utf8"));
  return texts.filter(({ length }) => length > 1500 && length < 2500);
}

function partsOfSchema(): string[] {
  const definitions = schema().text.split(/(?<=\n\})\n\n/);
  return Array.from({ length: 30 }, (_, i) => definitions.slice(i * 40, i * 40 + 10).join("\n\n"));
}

const LANGUAGES = [
  {
    file: "examples/javascript/grammar.ts",
    name: "program",
    texts: () => ["node_modules/jquery/src", "node_modules/lodash"].flatMap(smallScripts),
  },
  { file: "examples/graphql/offsets.ts", name: "document", texts: partsOfSchema },
  { file: "grammars/script.ts", name: "script", texts: () => [program(2500)] },
  {
    file: "test/editor/fixtures/lua.ts",
    name: "chunk",
    texts: () => [readFileSync(join(import.meta.dirname, "fixtures/inventory.lua"), "utf8")],
  },
];

describe.each(LANGUAGES)("$file", ({ file, name, texts }) => {
  let parsers: Parsers;
  let good: string[];
  beforeAll(async () => {
    const grammar = await loadGrammar(join(ROOT, file), [EDITOR_MODULE]);
    parsers = parsersOf(grammar, name);
    grammar.recorder.stop();
    good = texts().filter((text) => parsers.value.parse(text).ok);
  });

  test("four in five damaged files give two errors at most, and keep 95% of their nodes", () => {
    const cases = damage(parsers.tree, good, 300, Number(process.env.CHERVIL_SEED ?? 1));
    const share = cases.filter(isAcceptable).length / cases.length;
    if (process.env.CHERVIL_SEED)
      console.log(`${file}: ${(share * 100).toFixed(1)}% of ${cases.length}, in ${good.length} files`);
    expect(share).toBeGreaterThanOrEqual(0.8);
  });

  test("garbage has a tree, whose first error is the plain parser's", () => {
    const random = new Random(7);
    const pieces = good[0]!.match(/\w+|\s+|[^]/g)!;
    const shuffled = random.several(600, 600, () => random.pick(pieces)).join("");
    const noise = String.fromCharCode(...random.several(300, 300, () => random.integer(0, 300)));
    for (const text of [shuffled, noise, ")".repeat(100)]) {
      const result = parsers.tree.parse(text);
      expectLossless(treeIn(result), text);
      expect(result.error).toEqual(parsers.value.parse(text).error);
      expect(parsers.hints.parse(text).ok).toBe(true);
    }
  });
});
