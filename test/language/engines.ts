import { join } from "node:path";
import { compileFile, type Module } from "../support/compile.js";

/** The path of a file under this folder. */
export const here = (path: string): string => join(import.meta.dirname, path);

const modules = new Map<string, Promise<{ compiled: Module }>>();

/** The compiled forms of a grammar file's exports. Each file is compiled once. */
export async function compiled(file: string): Promise<Module> {
  if (!modules.has(file)) modules.set(file, compileFile(file));
  return (await modules.get(file)!).compiled;
}
