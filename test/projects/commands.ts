import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";

/** The environment, without the test runner's settings or those of an npm that started it. */
export const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_registry)|FORCE_COLOR|NO_COLOR|NODE_ENV|VITEST|TEST$)/.test(name),
  ),
);

export async function attempt(cwd: string, [command, ...args]: string[], { input = "", env = {} } = {}) {
  const child = spawn(command, args, { cwd, env: { ...ENV, ...env } });
  // A command may end without reading.
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  return { status, stdout, stderr };
}

/** What a command printed, on both streams. It throws if the command fails. */
export async function succeed(...[cwd, command, options]: Parameters<typeof attempt>) {
  const { status, stdout, stderr } = await attempt(cwd, command, options);
  if (status !== 0) throw new Error(`${command.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return stdout + stderr;
}

/** For a command that downloads, and so may fail by no fault of Chervil's. */
export const download = (cwd: string, command: string[]) =>
  succeed(cwd, command).catch(() => succeed(cwd, command));

export const NPM_FLAGS = ["--prefer-offline", "--no-audit", "--no-fund"];
