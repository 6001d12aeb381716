// The library's messages name its options and parsers. On the command line those are flags.

type Rewording = readonly [RegExp, string];

/** Every command that reads an input has `--encoding`. */
const ENCODING: readonly Rewording[] = [
  [/(?:the option )?encoding: "([\w-]+)"/, "--encoding $1"],
  [/the option for another encoding/, "another --encoding"],
  [/the option for (a legacy encoding)/, "$1"],
  [/(?:pass the file's bytes, and )?(check )?the option encoding/, "$1--encoding"],
];

const PARSE: readonly Rewording[] = [
  ...ENCODING,
  [/with chervil\/stream/, "with --stream"],
  [/csvWith\(("[^"]+")\)(?:, for a stream csvRowWith\(\1\))?/, "--separator $1"],
  [/(read (?:indented JSON|a value on each line) with) (\w+)/, "$1 --export $2"],
];

function applyRewordings(message: string, rewordings: readonly Rewording[]): string {
  const rewordLine = (line: string): string =>
    rewordings.reduce((text, [pattern, flag]) => text.replace(pattern, flag), line);
  const isExcerpt = (line: string): boolean => /^ \d+ \|/.test(line);
  return message
    .split("\n")
    .map((line) => (isExcerpt(line) ? line : rewordLine(line)))
    .join("\n");
}

/** A message, with its advice on encodings in terms of `--encoding`. */
export const withEncodingFlag = (message: string): string => applyRewordings(message, ENCODING);

/** A message, with all its advice in terms of the flags of `chervil parse`. */
export const withParseFlags = (message: string): string => applyRewordings(message, PARSE);
