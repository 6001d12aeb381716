// Asks the type checker for the type of each parser's value, and whether it can be written out.
import { dirname, join, resolve } from "node:path";
import { ts } from "ts-morph";
import { placeAt, type Diagnostic } from "../../diagnostics.js";
import type { LoadedGrammar } from "../../load/index.js";
import { importPath, realFolder } from "../../paths.js";
import { findTsConfig, withJsExtension, type Spelling } from "../../project.js";
import { Names } from "../../quote/names.js";
import { isIdentifier, stringLiteral } from "../../string-literal.js";
import { Homes } from "./homes.js";
import { createProgram, firstError, usersFiles } from "./program.js";
import { TypeWriter, Unwritable } from "./writer.js";

/** What the type checker made of a grammar. */
export interface CheckedTypes {
  readonly homes: Homes;
  /** The type of each export's value, if it can be written out. */
  readonly values: ReadonlyMap<string, ts.Type>;
  readonly warnings: readonly Diagnostic[];
  /** The user's files that it read, some of which hold only types. */
  readonly dependencies: readonly string[];
}

/** The source of the type of an export, where `module` names its module. */
export const typeOfExport = (module: string, name: string): string =>
  isIdentifier(name) ? `typeof ${module}.${name}` : `(typeof ${module})[${stringLiteral(name)}]`;

/** Finds the type of each export, and keeps those that are the same type once written out for `output`. */
export function checkTypes(grammar: LoadedGrammar, output: string, spelling: Spelling): CheckedTypes {
  const config = findTsConfig(dirname(grammar.file), grammar.file);
  const folder = realFolder(dirname(output));
  const exports = [...grammar.roots.keys()];
  /** A module beside the output, with a variable of each export's value. Its own names cannot clash. */
  const probe = (names: readonly string[]): string[] => [
    `import type * as chervil$grammar from ${stringLiteral(importPath(folder, grammar.file))};`,
    `import type { Value as chervil$Value } from "chervil";`,
    ...names.map(
      (name, i) => `declare let chervil$${i}: chervil$Value<${typeOfExport("chervil$grammar", name)}>;`,
    ),
  ];
  const pathOf = (name: string | number): string => join(folder, `chervil$${name}.ts`);

  const program = createProgram(new Map([[pathOf("probe"), probe(exports).join("\n")]]), config);
  const probed = program.getSourceFile(pathOf("probe"))!;
  const files = usersFiles(program).filter((file) => file !== probed);
  const homes = new Homes(program, grammar.file, (file) => {
    const path = importPath(folder, file);
    return /\.d\.[cm]?ts$/.test(path) ? withJsExtension(path.replace(/\.d(\.\w+)$/, "$1")) : spelling(path);
  });
  const variables = probed.statements.filter(ts.isVariableStatement);
  const values = new Map(
    exports.map((name, i) => [
      name,
      homes.checker.getTypeAtLocation(variables[i]!.declarationList.declarations[0]!),
    ]),
  );

  const warnings: Diagnostic[] = [];
  const giveUp = (name: string, why: string, related: Diagnostic["related"] = []): void => {
    values.delete(name);
    const reason = `The output takes the type of ${name} from the grammar, and so needs Chervil's types, because ${why}`;
    warnings.push({ severity: "warning", reason, place: grammar.placeOfExport(name), related });
  };

  const sources = usersFiles(program).filter(({ isDeclarationFile }) => !isDeclarationFile);
  const trials = new Map<string, string>();
  for (const [i, name] of exports.entries()) {
    const names = new Names(new Set());
    const writer = new TypeWriter(homes, (hint) => names.claim(hint), "types");
    try {
      const type = writer.write(values.get(name)!);
      const error = writer.isVague ? firstError(program, sources) : undefined;
      const comparison = `declare let chervil$written: ${type}; chervil$written = chervil$0; chervil$0 = chervil$written;`;
      if (error)
        giveUp(name, `of a type error: ${textOf(error)}`, error.file === probed ? [] : [placeOf(error)]);
      else
        trials.set(
          pathOf(i),
          [...probe([name]), ...writer.imports(), ...writer.declarations(), comparison].join("\n"),
        );
    } catch (thrown) {
      if (!(thrown instanceof Unwritable)) throw thrown;
      giveUp(name, thrown.message);
    }
  }

  const trial = createProgram(trials, config);
  for (const [i, name] of exports.entries()) {
    const error = values.has(name) && firstError(trial, [trial.getSourceFile(pathOf(i))!]);
    if (error) giveUp(name, `it is not the same type when written out: ${textOf(error)}`);
  }
  return { homes, values, warnings, dependencies: files.map(({ fileName }) => resolve(fileName)) };
}

const textOf = ({ messageText }: ts.Diagnostic): string =>
  typeof messageText === "string" ? messageText : messageText.messageText;

const placeOf = ({ file, start }: ts.Diagnostic): Diagnostic["place"] => placeAt(file!, start!);
