// Adds CommonJS to the ES modules that tsc has built, for TypeScript's CommonJS modes and for Jest.
// Node and the bundlers never load it: package.json sends their `require` to the ES modules too.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { postorder } from "../src/analysis/graph.js";

const LIBRARY = ["dist/src", "dist/grammars", "dist/generated"];

const read = (file: string): string => readFileSync(file, "utf8");
const renamed = (module: string, extension: string): string => module.replace(/\.js$/, extension);

const relativeImports = (code: string): ts.FileReference[] =>
  ts.preProcessFile(code).importedFiles.filter(({ fileName }) => fileName.startsWith("."));

/** The code, importing `./name.cjs` for each `./name.js`. */
function importingCommonJs(code: string): string {
  return relativeImports(code).reduceRight(
    (text, { pos, fileName }) =>
      text.slice(0, pos) + text.slice(pos).replace(fileName, renamed(fileName, ".cjs")),
    code,
  );
}

function copyDeclarations(module: string): void {
  writeFileSync(renamed(module, ".d.cts"), importingCommonJs(read(renamed(module, ".d.ts"))));
}

function writeCommonJs(module: string, code: string): void {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  writeFileSync(renamed(module, ".cjs"), ts.transpileModule(code, { compilerOptions }).outputText);
}

/** The compiler needs packages that are only ES modules, so its CommonJS entry just passes it on. */
async function addCompilerEntry(module: string): Promise<void> {
  const names = Object.keys(await import(pathToFileURL(module).href));
  writeCommonJs(module, `export { ${names.join(", ")} } from "./${basename(module)}";`);
}

function addLibraryModule(module: string): void {
  writeCommonJs(module, importingCommonJs(read(module)));
  copyDeclarations(module);
  // Declared twice, `Parser` would be two types, and neither could be passed for the other.
  writeFileSync(renamed(module, ".d.ts"), `export * from "./${renamed(basename(module), ".cjs")}";\n`);
}

const compilerEntries = Object.values<{ default?: string }>(JSON.parse(read("package.json")).exports).flatMap(
  (entry) => (entry.default?.startsWith("./dist/compiler/") ? [join(entry.default)] : []),
);
const declaredModules = postorder(compilerEntries, (module) =>
  relativeImports(read(renamed(module, ".d.ts"))).map(({ fileName }) => join(dirname(module), fileName)),
);
for (const entry of compilerEntries) await addCompilerEntry(entry);
declaredModules.forEach(copyDeclarations);

for (const folder of LIBRARY) {
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" }))
    if (name.endsWith(".js")) addLibraryModule(join(folder, name));
}
