// JSON for Peggy. Runs of text are taken whole with `$`, nothing is read twice, and the cache is off.
import peggy from "peggy";

export const GRAMMAR = String.raw`
Document = _ @Value
Value = @(String / Number / Object / Array / True / False / Null) _

Object = "{" _ members:Member|.., "," _| "}" {
  const object = {};
  for (let i = 0; i < members.length; i++) object[members[i][0]] = members[i][1];
  return object;
}
Member = @String _ ":" _ @Value
Array = "[" _ @Value|.., "," _| "]"

String "string" = '"' head:$[^"\\\0-\x1f]* tail:$Escaped* '"' {
  return tail === "" ? head : head + JSON.parse('"' + tail + '"');
}
Escaped = "\\" (["\\/bfnrt] / "u" [0-9a-fA-F]|4|) [^"\\\0-\x1f]*

Number "number" = "-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)? { return Number(text()); }

True = "true" { return true; }
False = "false" { return false; }
Null = "null" { return null; }
_ "white space" = [ \t\r\n]*
`;

const parser = peggy.generate(GRAMMAR);

export function json(text: string): unknown {
  return parser.parse(text);
}
