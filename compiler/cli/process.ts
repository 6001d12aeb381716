// The command line as a whole process: its pipes, and its end.
import { setImmediate } from "node:timers/promises";
import { main } from "./index.js";
import { complain, EXIT, FileError } from "./terminal.js";

/** Runs the command line, and exits even if a grammar has left a timer or a connection open. */
export async function runAndExit(args: readonly string[]): Promise<never> {
  let isOutputLost = false;
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop when it likes.
    if (error.code === "EPIPE" || isOutputLost) return;
    isOutputLost = true;
    complain(new FileError("stdout", error).message);
  });
  process.once("beforeExit", () => {
    complain("error: The grammar, or a module that it imports, awaits a promise that never settles.");
    process.exitCode = EXIT.fault;
  });
  const exitCode = await main(args);
  await drain(process.stdout);
  await drain(process.stderr);
  process.exit(isOutputLost ? EXIT.fault : exitCode);
}

/** Waits until all that was written has been taken, or its error has been emitted. */
async function drain(stream: NodeJS.WriteStream): Promise<void> {
  if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
  await setImmediate();
}
