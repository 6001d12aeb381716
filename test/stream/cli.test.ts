// In real processes, since what matters here is how pipes behave.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";

const BIN = join(import.meta.dirname, "../../compiler/cli/bin.ts");
const CSV = ["csv", "--export", "csvRecord"];

function start(args: string[], nodeArgs: string[] = []) {
  const env = { ...process.env, FORCE_COLOR: "0" };
  const child = spawn(process.execPath, ["--import", "tsx", ...nodeArgs, BIN, "parse", ...args, "--stream"], {
    env,
  });
  onTestFinished(() => void child.kill());
  const out = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) child[name].on("data", (text) => (out[name] += text));
  const ended = once(child, "close").then(([status]) => ({ status, ...out }));
  const sees = (name, text) => vi.waitUntil(() => out[name].includes(text), { timeout: 50_000 });
  return { child, ended, sees };
}

test("prints each record as it comes, and stops at a bad one though its input is still open", async () => {
  const { child, ended, sees } = start(CSV);
  child.stdin.write('a,b\n"c');
  await sees("stdout", '["a","b"]\n');
  child.stdin.write('"\n"d"e\n');
  const { status, stdout, stderr } = await ended;
  expect({ status, stdout }).toEqual({ status: 1, stdout: '["a","b"]\n["c"]\n' });
  expect(stderr).toMatch(/^stdin:3:4: /);
});

test("shows progress on a terminal, and clears it", async () => {
  const { child, ended, sees } = start(CSV, ["--import", "data:text/javascript,process.stderr.isTTY=true"]);
  child.stdin.write("a\nb\n");
  await sees("stderr", "\r0.0 MB, 2 records");
  child.stdin.end("c");
  const { status, stdout, stderr } = await ended;
  expect([status, stdout, stderr.slice(-4)]).toEqual([0, '["a"]\n["b"]\n["c"]\n', "\r\x1b[K"]);
});

test("stops quietly when nobody reads its output", async () => {
  const { child, ended } = start(CSV);
  child.stdout.destroy();
  child.stdin.write("a\n");
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  [["toml"], 2, "--stream needs the parser of one record"],
  [[...CSV, "missing.csv"], 1, "missing.csv: error: There is no such file."],
])("refuses %j", async (args, status, message) => {
  expect(await start(args).ended).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
