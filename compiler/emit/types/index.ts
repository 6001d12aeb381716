// The type of each compiled parser's value: written out, so that the module stands alone, or else the grammar's.
import { existsSync } from "node:fs";
import type { LoadedGrammar } from "../../load/index.js";
import { stringLiteral } from "../../string-literal.js";
import { typeOfExport, type CheckedTypes } from "./check.js";
import { TypeWriter } from "./writer.js";

/** The names of the module that types are written into. */
export interface ModuleNames {
  claim(hint: string): string;
  helper(name: string): string;
}

/** What a module needs for its types. */
export interface ModuleTypes {
  readonly imports: readonly string[];
  readonly declarations: readonly string[];
  /** The type of the value of each export. */
  readonly values: ReadonlyMap<string, string>;
}

/** The types for a module of these exports. It imports the grammar, as `specifier`, for those not in `checked`. */
export function writeTypes(
  { file }: LoadedGrammar,
  specifier: string,
  exports: readonly string[],
  names: ModuleNames,
  checked: CheckedTypes | undefined,
): ModuleTypes {
  const grammar = names.claim("grammar");
  const writer =
    checked && new TypeWriter(checked.typeExports, (hint) => names.claim(hint), `${exports[0]}Types`);
  const values = exports.map((name): [string, string] => {
    const type = checked?.values.get(name);
    return [name, type ? writer!.write(type) : `${names.helper("Value")}<${typeOfExport(grammar, name)}>`];
  });
  const isUntyped = /\.[cm]?jsx?$/.test(file) && !existsSync(file.replace(/\.([cm]?)jsx?$/, ".d.$1ts"));
  const fromGrammar = `${isUntyped ? "// @ts-ignore\n" : ""}import type * as ${grammar} from ${stringLiteral(specifier)};`;
  const needsGrammar = exports.some((name) => !checked?.values.has(name));
  return {
    imports: [...(needsGrammar ? [fromGrammar] : []), ...(writer?.imports() ?? [])],
    declarations: writer?.declarations() ?? [],
    values: new Map(values),
  };
}
