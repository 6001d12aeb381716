import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject } from "vitest";
import { attempt, succeed } from "./commands.js";

export const { home, apps, repository, tarball } = inject("installed");

/** A file of one of the packages in tools/package.json. */
export const tool = (path: string) => join(home, "node_modules", path);

export const NODE = process.execPath;
export const CHERVIL = join(apps, "node_modules/.bin/chervil");
export const tsc = (name: string) => [NODE, tool(`${name}/bin/tsc`)];

/** A new folder with these files, objects as JSON. Chervil is installed for it, unless `parent` is `home`. */
export function userProject(files: Record<string, string | object>, parent = apps) {
  const folder = mkdtempSync(join(parent, "project-"));
  const at = (path: string) => join(folder, path);
  const write = (path: string, content: string | object) => {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), typeof content === "string" ? content : JSON.stringify(content));
  };
  for (const [path, content] of Object.entries({ "package.json": { type: "module" }, ...files }))
    write(path, content);
  return {
    folder,
    at,
    write,
    read: (path: string) => readFileSync(at(path), "utf8"),
    run: (...command: string[]) => succeed(folder, command),
    attempt: (...command: string[]) => attempt(folder, command),
  };
}
