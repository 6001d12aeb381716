import * as esbuild from "esbuild";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { rollup, watch as rollupWatch } from "rollup";
import { build as viteBuild, createLogger, createServer, type Rolldown } from "vite";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import webpack from "webpack";
import esbuildPlugin from "../../compiler/plugins/esbuild.js";
import rollupPlugin from "../../compiler/plugins/rollup.js";
import vitePlugin from "../../compiler/plugins/vite.js";
import webpackPlugin from "../../compiler/plugins/webpack.js";
import { project } from "../support/compile.js";

/** Bundles `main.js` into `out/main.js` with its source map. `watched` is what the bundler would watch. */
type Bundler = (folder: string) => Promise<{ warnings: string[]; watched?: string[] }>;

// The library as an installed package has it: plain JavaScript.
const library = join(project(), "chervil.js");
await esbuild.build({
  entryPoints: [resolve("src/index.ts")],
  bundle: true,
  format: "esm",
  outfile: library,
});

const BUNDLERS: Record<string, Bundler> = {
  async vite(root) {
    const warnings: string[] = [];
    await viteBuild({
      root,
      configFile: false,
      logLevel: "warn",
      plugins: [vitePlugin()],
      resolve: { alias: { chervil: library } },
      customLogger: { ...createLogger("silent"), warn: (text) => void warnings.push(text) },
      // On a busy machine, Vite would add a warning about how long the build took.
      build: {
        ssr: "main.js",
        outDir: "out",
        sourcemap: true,
        rolldownOptions: { checks: { bundlerTimings: false } },
      },
    });
    return { warnings };
  },
  async rollup(folder) {
    const warnings: string[] = [];
    const bundle = await rollup({
      input: join(folder, "main.js"),
      plugins: [rollupPlugin(), { name: "library", resolveId: (id) => (id === "chervil" ? library : null) }],
      onwarn: ({ message }) => warnings.push(message),
    });
    await bundle.write({ dir: join(folder, "out"), sourcemap: true });
    return { warnings, watched: bundle.watchFiles };
  },
  async esbuild(folder) {
    const { warnings } = await esbuild.build({
      entryPoints: [join(folder, "main.js")],
      outdir: join(folder, "out"),
      bundle: true,
      format: "esm",
      sourcemap: true,
      logLevel: "silent",
      alias: { chervil: library },
      plugins: [esbuildPlugin()],
    });
    return { warnings: warnings.map(({ text }) => text) };
  },
  async webpack(context) {
    const compiler = webpack({
      context,
      mode: "none",
      devtool: "source-map",
      entry: "./main.js",
      output: { path: join(context, "out") },
      resolve: { alias: { chervil: library } },
      plugins: [webpackPlugin()],
    });
    const { compilation } = await new Promise<webpack.Stats>((resolve, reject) =>
      compiler.run((error, stats) => (stats ? resolve(stats) : reject(error))),
    );
    if (compilation.errors[0]) throw compilation.errors[0];
    return { warnings: compilation.warnings.map(String), watched: [...compilation.fileDependencies] };
  },
};

const FILES = {
  "mark.js": 'export const mark = "!";',
  "leaf.grammar.ts": `import { digit } from "chervil";
    export class Leaf { constructor(readonly text: string) {} }
    export const leaf = digit.map((text) => new Leaf(text));`,
  "list.grammar.ts": `import { char, string } from "chervil";
    import { leaf } from "./leaf.grammar.js";
    import { mark } from "./mark.js";
    export const END = Symbol("end");
    export const listOf = (separator: string) => leaf.sepBy(char(separator));
    export const bomb = string("a").or(string("ab")).map((text) => text.repeat(-1));
    export default listOf(",").map((leaves) => [...leaves, END]).skip(char(mark));`,
  "main.js": `import list, { bomb, END, listOf } from "./list.grammar.ts";
    import { Leaf, leaf } from "./leaf.grammar.ts";
    import { leaf as source } from "./leaf.grammar.ts?source";
    const thrown = (act) => { try { act(); } catch (error) { return error; } };
    const [first, , last] = list.parseOrThrow("1,2!");
    console.log(JSON.stringify({
      compiled: [list, leaf, source].map((each) => !(Symbol.for("chervil.node") in each)),
      identities: [first, leaf.parseOrThrow("1"), listOf(";").parseOrThrow("1;2")[1], source.many().parseOrThrow("1")[0]]
        .every((each) => each instanceof Leaf) && last === END,
      misuse: thrown(() => leaf.many()).message,
      frame: /[\\w.]+\\.ts(\\?source)?:\\d+/.exec(thrown(() => bomb.parse("a")).stack)?.[0],
    }));`,
};

describe.each(Object.entries(BUNDLERS))("%s", (_, bundle) => {
  test("gives compiled parsers, keeps identities, maps callbacks and logs warnings", async () => {
    const folder = project(
      Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`a b/${name}`, text])),
    );
    const { warnings, watched } = await bundle(join(folder, "a b"));
    const args = ["--enable-source-maps", join(folder, "a b/out/main.js")];
    expect(JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }))).toEqual({
      compiled: [true, true, false],
      identities: true,
      misuse: expect.stringMatching(/^many\(\) is a combinator.*"\.\/leaf\.grammar\.ts\?source"/),
      frame: "list.grammar.ts:6",
    });
    const inOrder = warnings.map((each) => /\w+\.grammar\.ts:\d+:\d+: warning: .*/.exec(each)[0]).sort();
    expect(inOrder).toEqual([
      expect.stringMatching(/^leaf\.grammar\.ts:2:5: .* more than parsers \(Leaf\).* interpreter/),
      expect.stringMatching(/^list\.grammar\.ts:4:18: .* more than parsers \(END, listOf\)/),
      expect.stringMatching(/^list\.grammar\.ts:6:37: warning: Alternative 2/),
    ]);
    if (watched) expect(watched).toContain(join(folder, "a b/mark.js"));
  });

  test("fails on a fault in the grammar, with its place", async () => {
    const folder = project({
      "main.js": 'import { p } from "./bad.grammar.ts"; console.log(p);',
      "bad.grammar.ts": 'import { digit } from "chervil";\nexport const p = digit.many().many();',
    });
    await expect(bundle(folder)).rejects.toThrow(/bad\.grammar\.ts:2:31: error: This loop/);
  });

  test("compiles a grammar in JavaScript, but no other file of that name", async () => {
    const folder = project({
      "digit.js": 'export { digit } from "chervil";',
      "own.grammar.js": `import { digit } from "./digit.js"; import { Rule } from "./foreign.grammar.js";
        export const p = digit.map(() => new Rule());`,
      "foreign.grammar.js": "export class Rule {}",
      "output.grammar.js":
        '// Generated by Chervil\nimport { digit } from "chervil"; export const kept = !!digit.many;',
      "node_modules/words/word.grammar.js": 'export { letter } from "chervil";',
      "main.js": `import { p } from "./own.grammar.js";
        import { Rule } from "./foreign.grammar.js";
        import { kept } from "./output.grammar.js";
        import { letter } from "./node_modules/words/word.grammar.js";
        console.log(Symbol.for("chervil.node") in p, p.parseOrThrow("1") instanceof Rule, kept, letter.many().parse("a").ok);`,
    });
    expect((await bundle(folder)).warnings).toEqual([]);
    const printed = execFileSync(process.execPath, [join(folder, "out/main.js")], { encoding: "utf8" });
    expect(stripVTControlCharacters(printed)).toBe("false true true true\n");
  });
});

test("an error has its place as data, for an overlay or an editor", async () => {
  const folder = project({
    "main.js": 'import "./p.grammar.ts";',
    "p.grammar.ts": 'export * from "./bad.js";',
    "bad.ts": 'import { digit } from "chervil";\nexport const p = digit.many().many();',
  });
  const place = { file: expect.stringMatching(/bad\.ts$/), line: 2, column: 30 };
  await expect(BUNDLERS.rollup(folder)).rejects.toMatchObject({
    loc: place,
    frame: `2 | export const p = digit.many().many();\n${" ".repeat(34)}^`,
  });
  await expect(BUNDLERS.esbuild(folder)).rejects.toMatchObject({ errors: [{ location: place }] });
});

test("an export that runs a parser is named, since it runs on the interpreter", async () => {
  const folder = project({
    "main.js": 'import { parse } from "./p.grammar.ts"; console.log(parse("1"));',
    "p.grammar.ts": `import { digit } from "chervil"; export const p = digit, LIMIT = 1;
      export const parse = (text: string) => p.parseOrThrow(text);`,
  });
  expect((await BUNDLERS.esbuild(folder)).warnings).toEqual([
    expect.stringMatching(/p\.grammar\.ts:2:28: warning: .* parse runs on that interpreter/),
  ]);
});

const WORD = {
  "word.ts": 'export const word = "old";',
  "word.grammar.ts": `import { string } from "chervil"; import { word } from "./word.js";
    export const p = string(word);`,
};

test("Vite's server reloads a compiled module when a file that only the grammar imports is edited", async () => {
  const root = project(WORD);
  const server = await createServer({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [vitePlugin()],
    server: { middlewareMode: true, ws: false },
    optimizeDeps: { noDiscovery: true },
  });
  onTestFinished(() => server.close());
  const accepts = async (text: string) => (await server.ssrLoadModule("/word.grammar.ts")).p.parse(text).ok;
  expect(await accepts("old")).toBe(true);
  await vi.waitFor(() => expect(server.watcher.getWatched()[root]).toContain("word.ts"), 30_000);
  writeFileSync(join(root, "word.ts"), 'export const word = "new";');
  await vi.waitFor(async () => expect(await accepts("new")).toBe(true), 30_000);
});

/** Keeps `entry` bundled into `out/main.js` until the test ends, and tells of each failed build. */
type Watcher = (entry: string, out: string, onFailure: () => void) => unknown;

const WATCHERS: Record<string, Watcher> = {
  async esbuild(entry, out, onFailure) {
    const context = await esbuild.context({
      entryPoints: [entry],
      outfile: join(out, "main.js"),
      bundle: true,
      logLevel: "silent",
      plugins: [
        esbuildPlugin(),
        { name: "spy", setup: (build) => build.onEnd(({ errors }) => void (errors[0] && onFailure())) },
      ],
    });
    onTestFinished(() => context.dispose());
    await context.watch();
  },
  rollup(input, out, onFailure) {
    const watcher = rollupWatch({ input, output: { file: join(out, "main.js") }, plugins: [rollupPlugin()] });
    watcher.on("event", ({ code }) => void (code === "ERROR" && onFailure()));
    onTestFinished(() => watcher.close());
  },
  async vite(entry, outDir, onFailure) {
    const watcher = (await viteBuild({
      root: dirname(entry),
      configFile: false,
      logLevel: "silent",
      plugins: [vitePlugin()],
      build: { ssr: entry, outDir, watch: {}, rolldownOptions: { output: { entryFileNames: "main.js" } } },
    })) as Rolldown.RolldownWatcher;
    watcher.on("event", ({ code }) => void (code === "ERROR" && onFailure()));
    onTestFinished(() => watcher.close());
  },
  webpack(entry, path, onFailure) {
    const compiler = webpack({
      mode: "development",
      devtool: false,
      entry,
      output: { path },
      plugins: [webpackPlugin()],
    });
    const watching = compiler.watch({}, (_, stats) => void (stats?.hasErrors() && onFailure()))!;
    onTestFinished(() => new Promise((resolve) => watching.close(() => resolve())));
  },
};

test.each(Object.entries(WATCHERS))("so does %s's watcher, after any failed build", async (_, watch) => {
  const root = project({ "word.grammar.ts": WORD["word.grammar.ts"] });
  const onFailure = vi.fn();
  const holds = (word: string) =>
    expect(readFileSync(join(root, "out/main.js"), "utf8")).toContain(`"${word}"`);
  // Saved until it is noticed, since a watcher may begin to look only some time after its build.
  const edit = async (text: string, check: () => void) => {
    const save = () => writeFileSync(join(root, "word.ts"), text);
    const timer = setInterval(save, 500);
    save();
    await vi.waitFor(check, { timeout: 30_000, interval: 20 }).finally(() => clearInterval(timer));
  };
  await watch(join(root, "word.grammar.ts"), join(root, "out"), onFailure);
  await vi.waitFor(() => expect(onFailure).toHaveBeenCalled(), 30_000);
  await edit(WORD["word.ts"], () => holds("old"));
  onFailure.mockClear();
  await edit("export const word = ;", () => expect(onFailure).toHaveBeenCalled());
  await edit('export const word = "new";', () => holds("new"));
});

test("Vite's bundle of a small grammar is under 12 KB, with no interpreter and no unused parser", async () => {
  const root = project({
    "index.html": '<script type="module" src="./main.js"></script>',
    "main.js": 'import { list } from "./list.grammar.ts"; console.log(list.parse(location.hash));',
    "list.grammar.ts": `import { char, digit, string } from "chervil";
      export const list = digit.many1().text().map(Number).sepBy(char(",")), unused = string("never imported");`,
  });
  const build = { write: false, modulePreload: false };
  const result = await viteBuild({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [vitePlugin()],
    build,
  });
  const [{ code, moduleIds }] = (result as Rolldown.RolldownOutput).output;
  expect(moduleIds.filter((id) => !id.startsWith(root))).toEqual([]);
  expect(code).not.toContain("never imported");
  expect(Buffer.byteLength(code)).toBeLessThan(12_000);
});
