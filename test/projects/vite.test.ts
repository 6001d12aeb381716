import * as esbuild from "esbuild";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { runInNewContext } from "node:vm";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ENV } from "./commands.js";
import { NODE, tool, userProject } from "./project.js";

const CONFIG =
  'import chervil from "chervil/vite"; export default { plugins: [chervil()], cacheDir: ".cache" };';
const PATIENCE = { timeout: 120_000, interval: 500 };

/** Starts a tool that runs until the test ends. The result gives all that it has printed. */
function start(folder: string, ...args: string[]) {
  const child = spawn(NODE, args, { cwd: folder, env: ENV });
  const closed = once(child, "close");
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (log += chunk));
  onTestFinished(async () => void (child.kill("SIGKILL"), await closed));
  return () => stripVTControlCharacters(log);
}

/** Saves a file until something shows, since a watcher may begin to look only some time after its build. */
const saveUntil = (save: () => void, shown: () => unknown) =>
  vi.waitFor(
    async () => {
      try {
        await shown();
      } catch (unmet) {
        save();
        throw unmet;
      }
    },
    { ...PATIENCE, interval: 3000 },
  );

/** What `/main.ts` exports, fetched with all that it imports as a browser would. */
async function visit(origin: string) {
  const served: esbuild.Plugin = {
    name: "served",
    setup(build) {
      build.onResolve({ filter: /^/ }, ({ path }) => ({ path, namespace: "served" }));
      build.onLoad({ filter: /^/ }, async ({ path }) => {
        const response = await fetch(origin + path);
        if (!response.ok) throw new Error(`${path} gave ${response.status}`);
        return { contents: await response.text() };
      });
    },
  };
  const options = { bundle: true, write: false, globalName: "page", logLevel: "silent" } as const;
  const { outputFiles } = await esbuild.build({ ...options, entryPoints: ["/main.ts"], plugins: [served] });
  return runInNewContext(`${outputFiles[0].text}; page.default`);
}

const ast = (operators: string) => `export enum Operator { ${operators} }
  export class Operation {
    constructor(readonly operator: Operator, readonly left: number, readonly right: number) {}
    evaluate() { return this.operator === Operator.Add ? this.left + this.right : this.left * this.right; }
  }`;

const CALCULATOR = {
  "vite.config.js": CONFIG,
  "main.ts": 'import { sum } from "./sum.grammar"; export default sum.parseOrThrow("3+5").evaluate();',
  "sum.grammar.ts": `import { char, digit, seq } from "chervil";
    import { Operation, Operator } from "./ast";
    const number = digit.map(Number);
    export const sum = seq(number, char("+").as(Operator.Add), number).map(([a, op, b]) => new Operation(op, a, b));`,
};

describe.each([
  ["8", resolve("node_modules/vite/bin/vite.js")],
  ["6", tool("vite6/bin/vite.js")],
])("Vite %s", (version, vite) => {
  async function serve(files: Record<string, string>) {
    const { folder, write } = userProject(files);
    // Vite moves on from a port that is taken.
    const log = start(folder, vite, "--host", "127.0.0.1", "--port", `517${version}`);
    const origin = await vi.waitFor(() => /http:\/\/127\.0\.0\.1:\d+/.exec(log())![0], PATIENCE);
    const editAndReload = async (file: string, text: string) => {
      const { length } = log();
      await saveUntil(
        () => write(file, text),
        () => expect(log().slice(length)).toContain("page reload"),
      );
    };
    return { log, editAndReload, visit: () => visit(origin) };
  }

  test("compiles again after an edit to a file that both the grammar and its compiled form import", async () => {
    const { visit, editAndReload } = await serve({ ...CALCULATOR, "ast.ts": ast("Add, Multiply") });
    expect(await visit()).toBe(8);
    await editAndReload("ast.ts", ast("Multiply, Add"));
    expect(await visit()).toBe(8);
  });

  test.each([
    ["missing", {}, /sum\.grammar\.ts:2:\d+: error: Could not resolve/],
    ["broken", { "ast.ts": "export const = ;" }, /ast\.ts:1:14: error/],
  ])("reloads the page once a file that was %s at the first load is mended", async (_, files, error) => {
    const { visit, editAndReload, log } = await serve({ ...CALCULATOR, ...files });
    await expect(visit()).rejects.toThrow("gave 500");
    await vi.waitFor(() => expect(log()).toMatch(error), PATIENCE);
    await editAndReload("ast.ts", ast("Add, Multiply"));
    expect(await visit()).toBe(8);
  });

  test("compiles the grammar of a worker", async () => {
    const { run, at, read } = userProject({
      ...CALCULATOR,
      "ast.ts": ast("Add, Multiply"),
      "index.html": `<script type="module">new Worker(new URL("./main.ts", import.meta.url), { type: "module" })</script>`,
    });
    await run(NODE, vite, "build");
    const worker = readdirSync(at("dist/assets")).find((name) => name.startsWith("main-"));
    expect(read(`dist/assets/${worker}`)).toContain("is a combinator, and this parser is compiled");
    expect(read(`dist/assets/${worker}`)).not.toContain("chervil.node");
  });
});

describe("Vitest", () => {
  const VITEST = resolve("node_modules/vitest/vitest.mjs");
  const testOf = (name: string) =>
    `import { p } from "./${name}.grammar"; test("${name}", () => void p.parse("1"));`;

  test("points to the grammar's line for a callback that throws, and for a fault", async () => {
    const { attempt } = userProject({
      "vite.config.js": CONFIG,
      "helper.ts": "export const exploding = (p: any) =>\n  p.map((text: string) => text.repeat(-1));",
      "inlined.grammar.ts":
        'import { digit } from "chervil";\n\nexport const p = digit.map((text) => text.repeat(-1));',
      "copied.grammar.ts": `import { digit } from "chervil";
        export const p = digit.map((text) => {
          if (text) throw new Error("copied");
        });`,
      "imported.grammar.ts":
        'import { digit } from "chervil"; import { exploding } from "./helper"; export const p = exploding(digit);',
      "builtin.grammar.ts": `import { digit, letter } from "chervil";
        export const first = digit;
        export const p = digit.next(letter.optional("x")).map(BigInt);`,
      "faulty.grammar.ts": 'import { digit } from "chervil";\nexport const p = digit.many().many();',
      ...Object.fromEntries(
        ["inlined", "copied", "imported", "builtin", "faulty"].map((name) => [
          `${name}.test.ts`,
          testOf(name),
        ]),
      ),
    });
    const { stderr } = await attempt(NODE, VITEST, "run", "--globals", "--maxWorkers=1");
    const report = stripVTControlCharacters(stderr);
    for (const place of [
      "inlined.grammar.ts:3:",
      "copied.grammar.ts:3:",
      "helper.ts:2:",
      "builtin.grammar.ts:3:",
    ])
      expect(report).toMatch(new RegExp(`❯ .*${place}`));
    expect(report).toMatch(/faulty\.grammar\.ts:2:31: error: .*\n2 \| export const p/);
    // The frames of the machine name no line that the grammar lacks.
    expect(report).not.toMatch(/\.grammar\.ts:\d\d+:/);
  });

  test("runs again when a missing import is made, and when it is edited", async () => {
    const { folder, write } = userProject({
      ...CALCULATOR,
      "sum.test.ts": 'import value from "./main"; test("sum", () => console.log("value", value));',
    });
    const log = start(folder, VITEST, "--watch", "--globals");
    await vi.waitFor(() => expect(log()).toContain("Watching for file changes"), PATIENCE);
    await saveUntil(
      () => write("ast.ts", ast("Add, Multiply")),
      () => expect(log()).toContain("value 8"),
    );
    const edited = ast("Multiply, Add").replace("this.left + this.right", "this.left - this.right");
    await saveUntil(
      () => write("ast.ts", edited),
      () => expect(log()).toContain("value -2"),
    );
  });
});
