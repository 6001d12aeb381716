// Runs a grammar module, and keeps what is needed to carry its callbacks into another file.
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { Script } from "node:vm";
import { ts } from "ts-morph";
import type { GrammarError } from "../../src/core/grammar-error.js";
import type { Node } from "../../src/core/node.js";
import { isCompiledParser } from "../../src/core/operand.js";
import { framesOf, type Place, type Site } from "../../src/core/site.js";
import { BuildError, startOf } from "../diagnostics.js";
import { isInstalled, statOf } from "../paths.js";
import { LOAD_BUILTIN, type ImportGraph } from "./build-script.js";
import { bundle, RUNS_IN_NODE, type Bundle } from "./bundle.js";
import { exportEntries, isObject, Snapshot } from "./heap.js";
import { RECORDER, type InstrumentedFile } from "./instrument.js";
import { LIBRARY } from "./library-script.js";
import { libraryPath } from "./library.js";
import { watchPatches, type Patch } from "./patches.js";
import { parserNode, Recorder, type Exports } from "./recorder.js";
import { findNodes, placeOf } from "./syntax.js";

/** One module that a grammar loaded. */
export interface LoadedModule {
  /** A path, or the name of a `node:` module. */
  readonly file: string;
  readonly exports: Exports;
  /** Its state when it had just loaded, if generated code might import it. */
  readonly snapshot: Snapshot | undefined;
}

/** The name of the bundle in stack traces. */
const SCRIPT = "chervil:grammar";

/** Runs a grammar module afresh, after any `libraries` of Chervil's. Throws a `BuildError` if it cannot be run. */
export async function loadGrammar(path: string, libraries: readonly string[] = []): Promise<LoadedGrammar> {
  if (!statOf(path)?.isFile()) {
    throw new BuildError("There is no such file.", startOf(resolve(path)));
  }
  const file = realpathSync(path);
  const grammar = new LoadedGrammar(file, await bundle(file, libraries));
  try {
    await grammar.run();
  } catch (thrown) {
    throw Object.assign(grammar.explain(thrown) ?? grammar.explainThrow(thrown), {
      dependencies: grammar.dependencies,
    });
  }
  return grammar;
}

/** A part of `import.meta` that a file reads, and that only a bundler provides. */
function bundlersMeta(source: ts.SourceFile): string | undefined {
  return findNodes(source, ts.isPropertyAccessExpression)
    .find(
      ({ expression, name }) =>
        ts.isMetaProperty(expression) && /^(env|glob|hot|webpack\w+)$/.test(name.text),
    )
    ?.getText();
}

/** A grammar module that has run, with all that was recorded as it did. */
export class LoadedGrammar {
  readonly file: string;
  /** Every file that was read. */
  readonly dependencies: readonly string[];
  readonly files: readonly InstrumentedFile[];
  readonly imports: ImportGraph;
  readonly recorder: Recorder;
  /** In the order they finished loading. */
  readonly modules = new Map<string, LoadedModule>();
  /** What it changed in globals and built-in objects. */
  patches: readonly Patch[] = [];
  private readonly bundle: Bundle;

  constructor(file: string, bundled: Bundle) {
    this.file = file;
    this.bundle = bundled;
    this.files = bundled.files;
    this.imports = bundled.imports;
    this.dependencies = [...bundled.imports.keys(), ...bundled.configFiles];
    const entries = new Set(
      [...bundled.imports.values()].flatMap((each) =>
        [...each].flatMap(([name, target]) => (/^[@#\w]/.test(name) ? [target] : [])),
      ),
    );
    this.recorder = new Recorder(bundled.files, (loaded, exports) => {
      const isInternal = isInstalled(loaded) && !entries.has(loaded);
      const mayBeImported = loaded !== file && !libraryPath(loaded) && !isInternal;
      const snapshot = mayBeImported ? new Snapshot(exports, this.recorder) : undefined;
      this.modules.set(loaded, { file: loaded, exports, snapshot });
    });
  }

  /** What the grammar module exports. */
  get exports(): Exports {
    const { exports } = this.modules.get(this.file)!;
    const whole =
      this.recorder.namespaces.has(exports) || "__esModule" in exports ? undefined : exports["default"];
    return isObject(whole) && !parserNode(whole) ? (whole as Exports) : exports;
  }

  /** The node of each parser that it exports, by name. */
  get roots(): Map<string, Node> {
    const parsers = exportEntries(this.exports).filter(([, value]) => parserNode(value));
    return new Map(
      parsers.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, value]) => [name, parserNode(value)!]),
    );
  }

  /** As a function and not a module, so that nothing caches it, and it is collected with this object. */
  async run(): Promise<void> {
    const require = createRequire(this.file);
    const builtin = (file: string): Exports => {
      const exports: Exports = require(file);
      const named = Object.entries(Object.getOwnPropertyDescriptors(exports))
        .filter(([, { enumerable, get }]) => enumerable && !get)
        .map(([name, { value }]) => [name, value]);
      this.modules.set(file, {
        file,
        exports: { ...Object.fromEntries(named), default: exports },
        snapshot: undefined,
      });
      return exports;
    };
    const head = `"use strict"; (async function (${RECORDER}, ${LIBRARY}, ${LOAD_BUILTIN}, require) {`;
    const script = new Script(`${head}\n${this.bundle.code}\n})`, { filename: SCRIPT, lineOffset: -1 });
    const library = this.bundle.library.run(this.recorder);
    const own = this.files.filter(({ file }) => !libraryPath(file));
    const patchesSince = watchPatches(own.map(({ source }) => source));
    try {
      await script.runInThisContext()(this.recorder, library, builtin, require);
    } finally {
      this.patches = patchesSince();
    }
  }

  /** The syntax tree of a script that was loaded. */
  sourceOf(file: string): ts.SourceFile | undefined {
    return this.files.find((each) => each.file === file)?.source;
  }

  /** Where the user declared an export, as far as can be told, or else the start of the grammar. */
  placeOfExport(name: string): Place {
    const value = this.exports[name];
    const literal = this.recorder.closureOf(value)?.literal;
    const place = literal ? placeOf(literal.node) : this.recorder.topLevelNames.get(value)?.place();
    return place && !libraryPath(place.file) ? place : startOf(this.file);
  }

  /** The innermost place in a stack trace that is the grammar's own. */
  locate(site: Site | undefined): Place | undefined {
    return (site ? framesOf(site) : [])
      .map(({ file, line, column }) =>
        file === SCRIPT ? this.bundle.sourcePlaceOf(line, column) : undefined,
      )
      .find((place) => place && !libraryPath(place.file));
  }

  /** What was thrown as a build error, if the grammar is to blame for it. */
  explain(thrown: unknown): BuildError | undefined {
    if (thrown instanceof BuildError) return thrown;
    if (!(thrown instanceof Error)) return undefined;
    // The bundle has its own copy of the class.
    if (thrown.name === "GrammarError" && "reason" in thrown) {
      const { reason, site, related } = thrown as GrammarError;
      const places = related.flatMap((each) => this.locate(each) ?? []);
      return new BuildError(reason, this.locate(site) ?? startOf(this.file), places);
    }
    return this.locate(thrown) && this.explainThrow(thrown);
  }

  /** The grammar's own line that something was thrown from, or else its first. */
  placeOfThrow(thrown: unknown): Place {
    return (thrown instanceof Error && this.locate(thrown)) || startOf(this.file);
  }

  explainThrow(thrown: unknown): BuildError {
    const place = this.placeOfThrow(thrown);
    if (thrown instanceof ReferenceError && thrown.message.endsWith("before initialization")) {
      const name = this.wordAt(place) ?? "This";
      return new BuildError(
        `${name} is used before it is defined. Define it earlier or, for a rule, write lazy(() => ${name}).`,
        place,
      );
    }
    const advice = this.adviceOn(thrown, place);
    const reason = `The grammar threw while it was being built: ${String(thrown)}`;
    return new BuildError(advice ? `${reason}. ${advice}` : reason, place);
  }

  private adviceOn(thrown: unknown, place: Place): string | undefined {
    const source = this.sourceOf(place.file);
    const meta = thrown instanceof TypeError && source && bundlersMeta(source);
    if (meta) return `There is no ${meta} here. ${RUNS_IN_NODE}`;
    if (/^ReferenceError: .* is not defined$/.test(String(thrown))) return RUNS_IN_NODE;
    if (!this.mayHaveCombinedCompiled(thrown)) return undefined;
    return "If that is a compiled parser, import the grammar's source to combine it.";
  }

  private mayHaveCombinedCompiled(thrown: unknown): boolean {
    if (!/^TypeError: .*\.\w+ is not a function$/.test(String(thrown))) return false;
    return [...this.modules.values()].some(({ exports }) =>
      exportEntries(exports).some(([, each]) => isCompiledParser(each)),
    );
  }

  /** The bundle renames variables, so the name in a ReferenceError may not be the user's. */
  private wordAt({ file, line, column }: Place): string | undefined {
    const source = this.sourceOf(file);
    return source?.text
      .slice(source.getLineStarts()[line - 1]! + column - 1)
      .match(/^[\p{ID_Continue}$]+/u)?.[0];
  }
}
