// The names of the files that a build reads and writes, and paths from one file to another.
import { existsSync, realpathSync, statSync, type Stats } from "node:fs";
import { basename, dirname, extname, join, relative, resolve, sep } from "node:path";

/** The names of the files that the bundler plugins compile. */
export const GRAMMAR_FILE = /\.grammar\.m?[jt]s$/;

/** After the name of such a file, asks for its combinators and not its compiled parsers. */
export const SOURCE_QUERY = "?source";

/** A grammar's name: that of its file, without the extension. */
export const stemOf = (file: string): string => basename(file, extname(file));

/** Where a grammar's module goes unless told otherwise: `generated/NAME.ts` under the working directory. */
export function defaultOutput(file: string, folder = "generated", extension = "ts"): string {
  return resolve(folder, `${stemOf(file)}.${extension}`);
}

/** Whether a file has the name of a module that the compiler can write. */
export const isModuleName = (file: string): boolean => /(?<!\.d)\.[cm]?ts$|\.[cm]?js$/.test(file);

/** Whether a file is part of an installed package. */
export const isInstalled = (file: string): boolean => file.split(/[\\/]/).includes("node_modules");

/** The package that a specifier names, unless it is a path. */
export const packageNameOf = (specifier: string): string | undefined =>
  /^(@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0];

/** The real folder of the package that a module in `folder` would find by this name. */
export function findPackage(folder: string, name: string): string | undefined {
  const home = join(folder, "node_modules", name);
  if (existsSync(home)) return realpathSync(home);
  return dirname(folder) === folder ? undefined : findPackage(dirname(folder), name);
}

/** What is at a path, or `undefined` if it leads nowhere, for whatever reason. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Whether a path ends in a slash, or leads to a folder. */
export const namesFolder = (path: string): boolean =>
  /[\\/]$/.test(path) || statOf(path)?.isDirectory() === true;

/** The path from a folder to a file as an import has it: with forward slashes, and a dot in front. */
export function importPath(folder: string, file: string): string {
  const path = relative(folder, file).split(sep).join("/");
  return path.startsWith("../") ? path : `./${path}`;
}

/** The folder with its links resolved, as the grammar's files are. It may not exist yet. */
export function realFolder(folder: string): string {
  return existsSync(folder)
    ? realpathSync(folder)
    : join(realFolder(dirname(folder)), relative(dirname(folder), folder));
}
