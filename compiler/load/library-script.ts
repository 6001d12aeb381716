// The library is larger than most grammars and, being part of the compiler, the same for every load. So it is
// bundled once, apart from them. Each load runs it afresh, and the grammar imports its values through stand-ins.
import type { Plugin } from "esbuild";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { buildScript, type ImportGraph } from "./build-script.js";
import { RECORDER, type InstrumentedFile } from "./instrument.js";
import { libraryPath, PACKAGE_FOLDER } from "./library.js";
import type { Exports, Recorder } from "./recorder.js";

/** The name under which the stand-ins see the result of `LibraryScript.run`. */
export const LIBRARY = `${RECORDER}Library`;

/** Some files of the library, its entries, with all that they import. */
export interface LibraryScript {
  readonly files: readonly InstrumentedFile[];
  readonly imports: ImportGraph;
  /** Makes a new instance of each module, and gives the exports of each entry. */
  run(recorder: Recorder): Record<string, Exports>;
}

/** Loads a stand-in for each file of the library that is imported, and adds that file to `entries`. */
export function libraryStandIns(entries: Set<string>): Plugin {
  return {
    name: "chervil-stand-ins",
    setup(hooks) {
      hooks.onLoad({ filter: /\.[jt]s$/, namespace: "file" }, async ({ path }) => {
        if (!libraryPath(path)) return undefined;
        entries.add(path);
        const names = Object.keys(await import(pathToFileURL(path).href));
        const file = JSON.stringify(path);
        const contents = `export const { ${names.join(", ")} } = ${LIBRARY}[${file}];
          import * as ${RECORDER}Self from ${file};
          ${RECORDER}.standIn(${file}, ${RECORDER}Self);`;
        return { contents };
      });
    },
  };
}

const scripts = new Map<string, LibraryScript>();

/** The script for these entries. */
export async function libraryScript(entries: ReadonlySet<string>): Promise<LibraryScript> {
  const paths = [...entries].sort().map((path) => JSON.stringify(path));
  const main = paths
    .map((path, i) => `import * as m${i} from ${path}; ${LIBRARY}[${path}] = m${i};`)
    .join("\n");
  if (!scripts.has(main)) scripts.set(main, await build(main));
  return scripts.get(main)!;
}

async function build(main: string): Promise<LibraryScript> {
  const files = new Map<string, InstrumentedFile>();
  const { code, imports } = await buildScript(main, PACKAGE_FOLDER, files);
  const body = `"use strict"; const ${LIBRARY} = {};\n${code}\nreturn ${LIBRARY};`;
  const run = compileFunction(body, [RECORDER], { filename: "chervil:library" }) as LibraryScript["run"];
  return { files: [...files.values()], imports, run };
}
