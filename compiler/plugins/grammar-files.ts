// Which of the files that are named as grammars a plugin compiles.
import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { postorder } from "../../src/analysis/graph.js";
import { isGenerated } from "../emit/header.js";
import { resolveImport, specifiersIn } from "../load/resolve.js";
import { GRAMMAR_FILE, isInstalled } from "../paths.js";
import { findTsConfig, isJavaScript } from "../project.js";

/**
 * Whether importing a file gives its compiled parsers. Other tools name their output `*.grammar.js`, and so does the
 * build of a package whose modules combine each other's parsers, so those are left as they are.
 */
export function isGrammarFile(file: string): boolean {
  if (!GRAMMAR_FILE.test(file) || isGenerated(file)) return false;
  return !isJavaScript(file) || (existsSync(file) && !isInstalled(file) && importsCombinators(file));
}

function importsCombinators(entry: string): boolean {
  const config = findTsConfig(dirname(entry), entry);
  const importsOf = (file: string): string[] =>
    isGenerated(file) ? [] : specifiersIn(readFileSync(file, "utf8"));
  const files = postorder([entry], (file) =>
    importsOf(file).flatMap((specifier) => {
      const { found } = resolveImport(specifier, file, config);
      return found && !isInstalled(found) ? [found] : [];
    }),
  );
  return files.flatMap(importsOf).some((specifier) => /^chervil($|\/(?!generated\/))/.test(specifier));
}
