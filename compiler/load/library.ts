// Where this compiler's own copy of the library is: src/*.ts in the repository, dist/src/*.js once installed.
import { existsSync, readdirSync } from "node:fs";
import { dirname, extname, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

const HERE = fileURLToPath(import.meta.url);
const EXTENSION = extname(HERE);
const ROOT = join(dirname(HERE), "..", "..");
const SOURCE = join(ROOT, "src");

/** The folder of Chervil's own package.json. */
export const PACKAGE_FOLDER = EXTENSION === ".ts" ? ROOT : dirname(ROOT);

/** The path from `folder` to `file` with forward slashes, if the file is inside it. */
export function pathWithin(folder: string, file: string): string | undefined {
  const parts = relative(folder, file).split(sep);
  return parts[0] === ".." || isAbsolute(parts.join(sep)) ? undefined : parts.join("/");
}

/** It is asked for every closure, and a path is slow to work out. */
const libraryPaths = new Map<string, string | undefined>();

/** A library file's path under `src`, without its extension: `runtime/either`. */
export function libraryPath(file: string): string | undefined {
  if (!libraryPaths.has(file)) libraryPaths.set(file, pathWithin(SOURCE, file)?.replace(/\.[jt]s$/, ""));
  return libraryPaths.get(file);
}

/** Matches the specifier of Chervil, or of one of its entry points. */
export const OWN_SPECIFIER = /^chervil($|\/)/;

/** The file behind `chervil` or one of its subpaths. */
export function resolveOwn(specifier: string): string | undefined {
  const subpath = specifier.slice("chervil/".length);
  const stems = /^(grammars|generated)\//.test(subpath)
    ? [subpath]
    : [`src/${subpath}/index`, `src/${subpath}`];
  return stems.map((stem) => join(ROOT, stem + EXTENSION)).find((file) => existsSync(file));
}

/** The names under `chervil/grammars`. */
export function bundledGrammars(): string[] {
  const names = readdirSync(join(ROOT, "grammars")).filter((name) => extname(name) === EXTENSION);
  return names.map((name) => name.slice(0, -EXTENSION.length)).sort();
}

/** The specifier of a library file that is a public entry. */
export function librarySpecifier(path: string): string | undefined {
  return /^([^/]+\/)?index$/.test(path) ? `chervil/${path}`.replace(/\/index$/, "") : undefined;
}
