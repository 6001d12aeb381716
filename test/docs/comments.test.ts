// What an editor shows for each public name.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { programWithoutPackages } from "../support/type-check.js";
import { PAGES, read, ROOT } from "./pages.js";

const entries = Object.values(JSON.parse(read("package.json")).exports)
  .flatMap((entry) => entry.default?.replace("./dist/", "").replace(/js$/, "ts") ?? [])
  .filter((path) => !path.startsWith("generated/"))
  .flatMap((path) =>
    path === "grammars/*.ts"
      ? readdirSync(join(ROOT, "grammars")).flatMap((name) =>
          name.endsWith(".ts") ? `grammars/${name}` : [],
        )
      : path,
  );

const { paths } = JSON.parse(read("tsconfig.json")).compilerOptions;
const program = programWithoutPackages(
  entries.map((path) => join(ROOT, path)),
  { paths, pathsBasePath: ROOT },
);
const checker = program.getTypeChecker();

const exportsOf = (path) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(ROOT, path))));

/** An export, and the public methods of a class. */
function namesOf(exported) {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const members =
    symbol.flags & ts.SymbolFlags.Class ? [...symbol.members.values(), ...symbol.exports.values()] : [];
  const methods = members.filter(
    ({ flags, valueDeclaration }) =>
      flags & ts.SymbolFlags.Method &&
      ts.isIdentifier(valueDeclaration.name) &&
      !(ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier),
  );
  return [[exported.name, symbol], ...methods.map((method) => [`${exported.name}.${method.name}`, method])];
}

test.for(entries)("each export of %s has a doc comment in whole sentences", (path) => {
  const names = exportsOf(path).flatMap(namesOf);
  expect(names).not.toHaveLength(0);
  const lacking = names.flatMap(([name, symbol]) => {
    const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker));
    // An editor shows one comment alone, so it cannot lean on the one above.
    const standsAlone = !/^(The same|Likewise|As above)\b/.test(comment);
    return /^[^a-z].*[.`]$/s.test(comment) && standsAlone ? [] : [`${name}: ${comment}`];
  });
  expect(lacking).toEqual([]);
});

test("the manual names every function and constant of the main entry point", async () => {
  const code = PAGES.flatMap((page) => read(page).match(/`[^`\n]+`/g) ?? []).join(" ");
  const words = new Set(code.match(/\w+/g));
  expect(Object.keys(await import("chervil")).filter((name) => !words.has(name))).toEqual([]);
});
