import { dirname, join, resolve } from "node:path";
import { compileFunction } from "node:vm";
import * as dynamic from "../../src/dynamic.js";
import type { Runner } from "../../src/runtime/result.js";
import { eraseTypes } from "../emit/javascript.js";
import { emitModule } from "../emit/module.js";
import type { LoadedGrammar } from "../load/index.js";
import { resolveOwn } from "../load/library.js";
import { withEncodingFlag } from "./advice.js";
import { readInput } from "./files.js";
import { blamingCallbacks, chooseExport, chooseRoots, useGrammar, type ExportFlag } from "./grammar.js";
import { EXIT, reportParseErrors, type ExitCode } from "./terminal.js";

/** The options of `chervil bench`. */
export interface BenchFlags extends ExportFlag {
  readonly encoding?: string;
}

/** The engines take turns, so that a busy moment costs both alike. The first turns only warm them up. */
const TURNS = { warming: 3, timed: 7, milliseconds: 60 };

/** `chervil bench`. */
export function benchCommand(argument: string, input: string, flags: BenchFlags): Promise<ExitCode> {
  return useGrammar(argument, async (grammar) => {
    const name = chooseExport([...grammar.roots.keys()], grammar.file, flags.export);
    const { source, bytes } = await readInput(input);
    const engines = [grammar.exports[name] as Runner<unknown>, loadCompiled(grammar, name)];
    grammar.recorder.stop();
    const options = { source, encoding: flags.encoding };
    return blamingCallbacks(grammar, () => {
      for (const engine of engines) {
        const result = engine.parse(bytes, options);
        if (result.ok) continue;
        reportParseErrors(result.errors, withEncodingFlag);
        return EXIT.fault;
      }
      const [interpreted, compiled] = race(engines.map((engine) => () => engine.parse(bytes, options)));
      const row = (title: string, milliseconds: number): string =>
        `${title.padEnd(12)}${figure(milliseconds, 10)} ms${figure(bytes.length / 1000 / milliseconds, 10)} MB/s`;
      console.log(`${name} on ${source}, ${bytes.length.toLocaleString("en")} bytes`);
      console.log(`${row("interpreted", interpreted!)}\n${row("compiled", compiled!)}`);
      console.log(`Compiled is ${figure(interpreted! / compiled!)} times as fast.`);
      return EXIT.ok;
    });
  });
}

const figure = (value: number, width = 0): string =>
  value.toLocaleString("en", { maximumSignificantDigits: 3 }).padStart(width);

/** The median milliseconds that a call of each takes. */
function race(contenders: readonly (() => unknown)[]): number[] {
  const turns = Array.from({ length: TURNS.warming + TURNS.timed }, () => contenders.map(timeTurn));
  const timed = turns.slice(TURNS.warming);
  return contenders.map((_, i) => timed.map((turn) => turn[i]!).sort((a, b) => a - b)[TURNS.timed >> 1]!);
}

function timeTurn(run: () => unknown): number {
  const started = performance.now();
  // In growing batches, since reading the clock can cost as much as a small parse.
  for (let calls = 0, batch = 1; ; batch = Math.ceil(calls / 2)) {
    for (let i = 0; i < batch; i++) run();
    calls += batch;
    const elapsed = performance.now() - started;
    if (elapsed >= TURNS.milliseconds) return elapsed / calls;
  }
}

/** Compiles a parser and runs its module in memory, importing from the modules that the grammar loaded. */
function loadCompiled(grammar: LoadedGrammar, name: string): Runner<unknown> {
  const folder = dirname(grammar.file);
  const options = { output: join(folder, "compiled.ts"), spelling: (path: string) => path };
  const typed = emitModule(grammar, chooseRoots(grammar, name), options).code;
  const { code } = eraseTypes({ code: typed, mappings: [] }, {}, true);
  const packages = new Map([...grammar.imports.values()].flatMap((each) => [...each]));
  const fileOf = (specifier: string): string => {
    if (specifier.startsWith(".")) return resolve(folder, specifier);
    return packages.get(specifier) ?? (specifier.startsWith("node:") ? specifier : resolveOwn(specifier)!);
  };
  const require = (specifier: string): object => {
    const exports =
      specifier === "chervil/dynamic" ? dynamic : grammar.modules.get(fileOf(specifier))!.exports;
    return Object.create(exports, { __esModule: { value: true } });
  };
  const compiled: Record<string, Runner<unknown>> = {};
  compileFunction(code, ["require", "exports"])(require, compiled);
  return compiled[name]!;
}
