import { compile, formatDiagnostic } from "chervil/compiler";
import { build, transform } from "esbuild";
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Optimisation } from "../../compiler/optimise/switches.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Only types are removed. Bundling would turn `const` into `var`, which V8 optimises less well. */
const PLAIN_JAVASCRIPT = { format: "esm", target: "es2022" } as const;

export interface CompiledModule {
  readonly url: string;
  /** The size of the generated TypeScript. */
  readonly sourceBytes: number;
}

function sourcesIn(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /(?<!\.d)\.ts$/.test(name))
    .map((name) => join(ROOT, folder, name));
}

const digest = (text: string): string => createHash("sha1").update(text).digest("hex").slice(0, 8);

/**
 * The project as plain JavaScript, laid out as the published package is, with the grammars that one run
 * compiles. What is timed comes from here, so it is the current code and has none of a loader's helpers.
 */
export class Workspace {
  private readonly modules = new Map<string, CompiledModule>();

  private constructor(readonly folder: string) {}

  static async create(): Promise<Workspace> {
    // Under node_modules, the rivals' packages are found, and git and the linters do not look.
    const cache = join(ROOT, "node_modules", ".cache");
    mkdirSync(cache, { recursive: true });
    const folder = mkdtempSync(join(cache, "chervil-bench-"));
    for (const path of ["package.json", "src/runtime"])
      cpSync(join(ROOT, path), join(folder, path), { recursive: true });
    const entryPoints = ["src", "compiler", "grammars", "examples", "bench"].flatMap(sourcesIn);
    await build({ ...PLAIN_JAVASCRIPT, entryPoints, outbase: ROOT, outdir: join(folder, "dist") });
    return new Workspace(folder);
  }

  /** The TypeScript file at a path from the project's root, which has no extension. */
  sourceOf(path: string): string {
    return join(ROOT, `${path}.ts`);
  }

  /** The same file as JavaScript. */
  urlOf(path: string): string {
    return pathToFileURL(join(this.folder, "dist", `${path}.js`)).href;
  }

  /** Compiles a grammar. Where a switch changes nothing in the output, the module is the same one. */
  async compile(path: string, without?: Optimisation): Promise<CompiledModule> {
    const key = `${path} ${without}`;
    const known = this.modules.get(key);
    if (known) return known;
    // Relative imports are written as from generated/, which stands at the same place in the workspace.
    const output = this.sourceOf(`generated/${basename(path)}`);
    // Type checking only adds comments, and takes longer than all the rest.
    const options = { output, without: without ? [without] : [], typeCheck: false };
    const { code, diagnostics } = await compile(this.sourceOf(path), options);
    if (code === undefined) throw new Error(diagnostics.map((each) => formatDiagnostic(each)).join("\n"));
    const script = await transform(code, { ...PLAIN_JAVASCRIPT, loader: "ts" });
    const url = this.urlOf(`generated/${basename(path)}-${digest(script.code)}`);
    this.write(fileURLToPath(url), script.code);
    this.modules.set(key, { url, sourceBytes: Buffer.byteLength(code) });
    return this.modules.get(key)!;
  }

  /** Copies a grammar that has no relative imports, with one piece of its text changed. Returns the copy's path. */
  edit(path: string, before: string, after: string): string {
    const source = readFileSync(this.sourceOf(path), "utf8");
    if (!source.includes(before)) throw new Error(`${path} does not hold ${before}`);
    const edited = source.replace(before, () => after);
    // Not in this workspace, where the compiler would take it for an installed package.
    const copy = `.scratch/bench/${basename(path)}-${digest(edited)}`;
    this.write(this.sourceOf(copy), edited);
    return copy;
  }

  /** Puts an input in a file, and returns the file's path. */
  save(text: string): string {
    const file = join(this.folder, "inputs", digest(text));
    this.write(file, text);
    return file;
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  removeAtExit(): void {
    process.once("exit", () => this.remove());
    process.once("SIGINT", () => process.exit(130));
  }

  private write(file: string, text: string): void {
    mkdirSync(dirname(file), { recursive: true });
    if (!existsSync(file)) writeFileSync(file, text);
  }
}
