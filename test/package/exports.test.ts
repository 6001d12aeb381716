import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { programWithoutPackages } from "../support/type-check.js";

const ROOT = join(import.meta.dirname, "../..");

/** Each entry point of the package, with its source file. */
function entryPoints(): [string, string][] {
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  return Object.entries<{ default?: string }>(exports).flatMap(([entry, target]) => {
    if (!target.default) return [];
    const source = join(ROOT, target.default.replace("./dist/", "").replace(/\.js$/, ".ts"));
    if (!entry.endsWith("*")) return [[entry, source]];
    const names = readdirSync(join(source, "..")).flatMap((file) => /^(.*)\.ts$/.exec(file)?.[1] ?? []);
    return names.sort().map((name) => [entry.replace("*", name), source.replace("*", name)]);
  });
}

const isPublic = (member) =>
  /^[a-z]/.test(member.name) &&
  !(ts.getCombinedModifierFlags(member.declarations[0]) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
  !member.getJsDocTags().some(({ name }) => name === "internal");

/** Those that a class or an interface declares, or the object literals in a type alias. */
function membersOf(symbol) {
  const type = symbol.declarations.find(ts.isTypeAliasDeclaration)?.type;
  const literals = type
    ? (ts.isIntersectionTypeNode(type) ? type.types : [type]).filter(ts.isTypeLiteralNode)
    : [];
  return [symbol, ...literals.map((literal) => literal.symbol)].flatMap(({ members }) => [
    ...(members?.values() ?? []),
  ]);
}

// Programs rely on these names for good. A line that goes from the snapshot is a break.
test("the public names of every entry point", async () => {
  const entries = entryPoints();
  const program = programWithoutPackages(entries.map(([, source]) => source));
  const checker = program.getTypeChecker();
  const lines = entries.flatMap(([entry, source]) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(source)));
    const names = symbols.flatMap((symbol) => {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const members = membersOf(target)
        .filter(isPublic)
        .map(({ name }) => name);
      const kind = target.flags & ts.SymbolFlags.Value ? "" : "type ";
      return [kind + symbol.name, ...members.map((member) => `${kind}${symbol.name}.${member}`)];
    });
    return [join("chervil", entry), ...names.sort().map((name) => `  ${name}`)];
  });
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("exports.txt");
});
