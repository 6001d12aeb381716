// Rolldown, which runs `vite build --watch`, cannot wait for a file that does not exist. It can watch a
// folder, but then its own output sets it off.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const POLL_MS = 250;

/** A file to watch in place of missing ones. It keeps changing from when one appears until it is stopped. */
export class StandIn {
  private readonly folder = mkdtempSync(join(tmpdir(), "chervil-"));
  readonly file = join(this.folder, "missing");
  private readonly timer: NodeJS.Timeout;

  constructor(missing: readonly string[]) {
    const touch = (): void => writeFileSync(this.file, String(Date.now()));
    touch();
    this.timer = setInterval(() => missing.some(existsSync) && touch(), POLL_MS).unref();
  }

  /** Stops looking. The file stays, since to remove it would start another build. */
  stop(): void {
    clearInterval(this.timer);
  }

  remove(): void {
    this.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
