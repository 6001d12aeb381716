// Asks the type checker for the type of each parser's value, and whether it can be written out.
import { dirname, join, resolve } from "node:path";
import { ts } from "ts-morph";
import { placeAt, warningAt, type Diagnostic } from "../../diagnostics.js";
import type { LoadedGrammar } from "../../load/index.js";
import { findNode } from "../../load/syntax.js";
import { importPath, realFolder } from "../../paths.js";
import { findTsConfig, withJsExtension, type Spelling } from "../../project.js";
import { Names } from "../../quote/names.js";
import { isIdentifier, stringLiteral } from "../../string-literal.js";
import { TypeExports } from "./type-exports.js";
import { firstError, programMaker, usersFiles } from "./program.js";
import { TypeWriter, Unwritable } from "./writer.js";

/** What the type checker made of a grammar. */
export interface CheckedTypes {
  readonly typeExports: TypeExports;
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
  const createProgram = programMaker(findTsConfig(dirname(grammar.file), grammar.file));
  const folder = realFolder(dirname(output));
  const exports = [...grammar.roots.keys()];
  // Each export gets a probe: a module beside the output, but not on disk, with a variable of its value's type.
  const probeFile = (name: string): string => join(folder, `chervil$${exports.indexOf(name)}.ts`);
  const probes = new Map(
    exports.map((name) => [probeFile(name), probeSource(importPath(folder, grammar.file), name)]),
  );
  const program = createProgram(probes);
  const typeExports = new TypeExports(program, grammar.file, (file) =>
    specifierFor(importPath(folder, file), spelling),
  );

  const values = new Map<string, ts.Type>();
  const warnings: Diagnostic[] = [];
  const giveUp = (name: string, why: string, error?: ts.Diagnostic): void => {
    values.delete(name);
    const reason = `The output takes the type of ${name} from the grammar, and so needs Chervil's types, because ${why}`;
    const isUsers = error?.file && !probes.has(resolve(error.file.fileName));
    const related = isUsers ? [placeAt(error.file!, error.start!)] : [];
    warnings.push(warningAt(grammar.placeOfExport(name), reason + (error ? messageOf(error) : ""), related));
  };

  const sources = usersFiles(program).filter(({ isDeclarationFile }) => !isDeclarationFile);
  const trials = new Map<string, string>();
  for (const name of exports) {
    const variable = findNode(program.getSourceFile(probeFile(name))!, ts.isVariableDeclaration)!;
    values.set(name, typeExports.checker.getTypeAtLocation(variable));
    try {
      const { code, isVague } = trialOf(values.get(name)!, typeExports);
      const error = isVague ? firstError(program, sources) : undefined;
      if (error) giveUp(name, "of a type error: ", error);
      else trials.set(probeFile(name), probes.get(probeFile(name)) + code);
    } catch (thrown) {
      if (!(thrown instanceof Unwritable)) throw thrown;
      giveUp(name, thrown.message);
    }
  }

  const trial = createProgram(trials);
  for (const name of [...values.keys()]) {
    const error = firstError(trial, [trial.getSourceFile(probeFile(name))!]);
    if (error) giveUp(name, "it is not the same type when written out: ", error);
  }
  const read = usersFiles(program).map(({ fileName }) => resolve(fileName));
  return { typeExports, values, warnings, dependencies: read.filter((file) => !probes.has(file)) };
}

const probeSource = (grammar: string, name: string): string => `
  import type * as chervil$grammar from ${stringLiteral(grammar)};
  import type { Value as chervil$Value } from "chervil";
  declare let chervil$value: chervil$Value<${typeOfExport("chervil$grammar", name)}>;
`;

/** Code to add to a probe, which has an error unless the type as written and the original each accept the other. */
function trialOf(type: ts.Type, typeExports: TypeExports): { code: string; isVague: boolean } {
  const names = new Names(new Set());
  const writer = new TypeWriter(typeExports, (hint) => names.claim(hint), "types");
  const comparison = `declare let chervil$written: ${writer.write(type)};
    chervil$written = chervil$value;
    chervil$value = chervil$written;`;
  return {
    code: [...writer.imports(), ...writer.declarations(), comparison].join("\n"),
    isVague: writer.isVague,
  };
}

/** A file of declarations is imported by the name of the JavaScript that it describes. */
function specifierFor(path: string, spelling: Spelling): string {
  const source = path.replace(/\.d(\.[cm]?ts)$/, "$1");
  return source === path ? spelling(path) : withJsExtension(source);
}

const messageOf = ({ messageText }: ts.Diagnostic): string =>
  typeof messageText === "string" ? messageText : messageText.messageText;
