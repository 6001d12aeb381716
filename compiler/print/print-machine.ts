import { StructureKind, type FunctionDeclarationStructure } from "ts-morph";
import { holds } from "../../src/analysis/effects.js";
import type { Program } from "../bindings/program.js";
import type { ErrorTable } from "../describe/build-table.js";
import { arrayOf } from "../machine/expressions.js";
import type { Machine } from "../machine/instructions.js";
import type { Linker } from "./linker.js";
import { Scope } from "./names.js";
import { printValue } from "./print-expression.js";
import { printRoutine } from "./print-routine.js";

export interface PrintedMachine {
  readonly functions: FunctionDeclarationStructure[];
  /** The rule behind each function that parses, by the function's name. */
  readonly rules: Map<string, string>;
  /** For each export, an expression for its `Engine`. */
  readonly engines: Map<string, string>;
}

/** What a reader of the functions needs to know. */
export const LEGEND = `// Each function parses from the index \`pos\`, and \`c\` is the code of the character there, or -1 at the end.
// \`units\` is a copy of the input's first \`copied\` codes, which is quicker to read than the string.
// A function with a value leaves its end in \`run.end\`, and any other returns it. A failure ends at \`~pos\`.`;

export function printMachine(
  roots: Program,
  machine: Machine,
  tables: readonly ErrorTable[],
  linker: Linker,
): PrintedMachine {
  const names = new Map(machine.routines.map((routine) => [routine, linker.claim(routine.hint)]));
  const functions = machine.routines.map((routine): FunctionDeclarationStructure => {
    const scope = new Scope(linker, names);
    return {
      kind: StructureKind.Function,
      name: names.get(routine)!,
      parameters: routine.parameters.map((each) => ({
        name: scope.nameOf(each),
        type: each.type === "Run" ? linker.helper(each.type) : each.type,
      })),
      returnType: routine.returnsValue ? "any" : "number",
      statements: printRoutine(routine, scope),
    };
  });
  const printedTables = tables.map((table) => printTable(table, linker));
  const partFor = new Map(
    tables.flatMap(({ exports, flagValues }, at) =>
      exports.map((name, i) => [name, `${printedTables[at]!.name}(${flagValues[i]!.join(", ")})[${i}]!`]),
    ),
  );
  const engines = [...roots].map(([name, root]): [string, string] => {
    const fields = [
      `parse: ${names.get(machine.entries.get(name)!)}`,
      `table: () => ${partFor.get(name)}`,
      ...(holds(root, "regex") ? ["usesRegex: true"] : []),
    ];
    return [name, `{ ${fields.join(", ")} }`];
  });
  const rules = new Map([...names].map(([routine, name]) => [name, routine.name]));
  return { functions: [...functions, ...printedTables], rules, engines: new Map(engines) };
}

function printTable({ definitions, roots, flags }: ErrorTable, linker: Linker): FunctionDeclarationStructure {
  const scope = new Scope(linker);
  const statements = definitions.map(
    ([part, value]) => `const ${scope.nameOf(part)} = ${printValue(value, scope)};`,
  );
  return {
    kind: StructureKind.Function,
    name: linker.claim("errorTable"),
    parameters: flags.map((flag) => ({ name: scope.nameOf(flag), type: flag.type })),
    returnType: `${linker.helper("Part")}[]`,
    statements: [...statements, `return ${printValue(arrayOf(roots), scope)};`].join("\n"),
  };
}
