// Which of the files that are named as grammars a plugin compiles.
import { dirname } from "node:path";
import { ts } from "ts-morph";
import { postorder } from "../../src/analysis/graph.js";
import { isGenerated } from "../emit/header.js";
import { resolveImport } from "../load/resolve.js";
import { GRAMMAR_FILE, isInstalled } from "../paths.js";
import { findTsConfig, isJavaScript } from "../project.js";

/**
 * Whether importing a file gives its twin. Other tools name their output `*.grammar.js`, and so does the
 * build of a package whose modules combine each other's parsers, so those are left as they are.
 */
export function isGrammarFile(file: string): boolean {
  if (!GRAMMAR_FILE.test(file) || isGenerated(file)) return false;
  return !isJavaScript(file) || (!isInstalled(file) && importsCombinators(file));
}

function importsCombinators(entry: string): boolean {
  const config = findTsConfig(dirname(entry), entry);
  const specifiersIn = (file: string): string[] => {
    const text = isGenerated(file) ? "" : (ts.sys.readFile(file) ?? "");
    return ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName);
  };
  const files = postorder([entry], (file) =>
    specifiersIn(file).flatMap((specifier) => {
      const { found } = resolveImport(specifier, file, config);
      return found && !isInstalled(found) ? [found] : [];
    }),
  );
  return files.flatMap(specifiersIn).some((specifier) => /^chervil($|\/(?!generated\/))/.test(specifier));
}
