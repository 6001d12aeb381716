import { Project, StructureKind, type StatementStructures } from "ts-morph";

let project: Project | undefined;

/**
 * Prints a module as one structure. The code in it goes round ts-morph's writer, which guesses at where
 * strings and comments are, and damages what follows a pattern such as `/[/*]/`.
 */
export function printModule(statements: readonly (StatementStructures | string)[]): string {
  const texts: string[] = [];
  const placeholder = (text: string): string => `$${texts.push(text) - 1};`;
  const outline = statements.filter(Boolean).map((statement) => {
    if (typeof statement === "string") return placeholder(statement);
    if (statement.kind !== StructureKind.Function) return statement;
    return {
      ...statement,
      statements: placeholder((statement.statements as string).replace(/(^|\n)(?=.)/g, "$1\t")),
    };
  });
  project ??= new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const file = project.createSourceFile("module.ts", { statements: outline });
  const text = file.getFullText();
  file.forget();
  return text.replace(/^ *\$(\d+);$/gm, (_, index: number) => texts[index]!);
}
