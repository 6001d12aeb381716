// What an editor needs for JavaScript, from the grammar as it stands.
import { completions, syntaxTree } from "chervil/editor";
import { program, rules } from "./grammar.js";
import { anyName, identifier, numberLiteral, regexLiteral, stringLiteral } from "./tokens.js";

/** The lossless tree of any text. */
export const tree = syntaxTree(program, {
  ...rules,
  Variable: identifier,
  Name: anyName,
  Number: numberLiteral,
  String: stringLiteral,
  RegExp: regexLiteral,
});

/** What could follow the text before the cursor. */
export const hints = completions(program);
