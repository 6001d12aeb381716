import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const ROOT = resolve(import.meta.dirname, "../..");
const SCRATCH = join(ROOT, ".scratch", "tests");

const folders: string[] = [];

/** A new folder with these files, in which `chervil` resolves. It is removed after the test file. */
export function project(files: Record<string, string> = {}): string {
  mkdirSync(SCRATCH, { recursive: true });
  const folder = mkdtempSync(join(SCRATCH, "project-"));
  folders.push(folder);
  const tsconfig = JSON.stringify({ extends: join(ROOT, "tsconfig.json"), include: ["."], exclude: [] });
  for (const [path, text] of Object.entries({ "tsconfig.json": tsconfig, ...files })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

export function removeProjects(): void {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}
