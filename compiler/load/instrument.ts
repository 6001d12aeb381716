// Rewrites a file so that, as it runs, it reports its closures, names and exports to a `Recorder`.
import MagicString from "magic-string";
import { dirname } from "node:path";
import { ts } from "ts-morph";
import type { Place } from "../../src/core/site.js";
import { Parser } from "../../src/index.js";
import { isInstalled } from "../paths.js";
import { findLiterals, variablesOf, type FunctionLiteral } from "./literals.js";
import { libraryPath } from "./library.js";
import { bindingOf } from "./scopes.js";
import {
  computedKeysOf,
  findNode,
  isErased,
  isReference,
  isShorthand,
  lacksSemicolon,
  parse,
  storesOperand,
  walk,
  withWrappers,
} from "./syntax.js";

/** The name under which instrumented code sees the recorder. */
export const RECORDER = "__chervil";

/** A source file, and the code that runs in its place. */
export interface InstrumentedFile {
  readonly id: number;
  readonly file: string;
  readonly source: ts.SourceFile;
  readonly literals: readonly FunctionLiteral[];
  readonly code: string;
  /** The place in the source of a line and column of `code`, both from 0. */
  sourcePlaceOf(line: number, column: number): Place;
}

/** The latest version of each file. Most loads share the library's files, and a rebuild shares nearly all. */
const cache = new Map<string, InstrumentedFile>();
let nextId = 0;

/**
 * The functions of a larger file in a package can be imported, but are neither copied nor looked into, as
 * those of Node are not. To follow them through a package such as `typescript` takes minutes.
 */
const LARGEST_FOLLOWED = 1_000_000;

/** A file that imports Chervil holds callbacks, however large it is. So may one with a copy, which names its symbols. */
const namesChervil = (node: ts.Node): boolean =>
  ts.isStringLiteralLike(node) && node.text.includes("chervil");

/** A map with no sources, which makes esbuild leave a file out of the bundle's own map. */
const NO_MAP = `data:application/json;base64,${btoa('{"version":3,"sources":[""],"mappings":"A"}')}`;

/** The file with this text, instrumented. */
export function instrument(file: string, text: string): InstrumentedFile {
  const known = cache.get(file);
  if (known?.source.text === text) return known;

  const source = parse(file, text);
  const isTooLarge = isInstalled(file) && text.length > LARGEST_FOLLOWED && !findNode(source, namesChervil);
  const literals = isTooLarge ? [] : findLiterals(source);
  const id = nextId++;
  const instrumenter = new Instrumenter(id, source, literals);
  const edited = isTooLarge ? instrumenter.runOnExports() : instrumenter.run();
  let mappings: number[][][] | undefined;
  const sourcePlaceOf = (line: number, column: number): Place => {
    mappings ??= edited.generateDecodedMap({ hires: true }).mappings;
    const segments = mappings[line] ?? [];
    const segment = segments.find(([start]) => start! >= column) ?? segments.at(-1);
    return { file, line: (segment?.[2] ?? line) + 1, column: (segment?.[3] ?? 0) + 1 };
  };
  const instrumented = { id, file, source, literals, code: edited.toString(), sourcePlaceOf };
  cache.set(file, instrumented);
  return instrumented;
}

class Instrumenter {
  private readonly id: number;
  private readonly source: ts.SourceFile;
  private readonly literals: ReadonlyMap<ts.Node, [FunctionLiteral, number]>;
  private readonly code: MagicString;

  constructor(id: number, source: ts.SourceFile, literals: readonly FunctionLiteral[]) {
    this.id = id;
    this.source = source;
    this.literals = new Map(literals.map((literal, index) => [literal.node, [literal, index]]));
    this.code = new MagicString(source.text);
  }

  run(): MagicString {
    const namesParsers = !libraryPath(this.source.fileName)?.startsWith("runtime/");
    walk(this.source, (node) => {
      if (isErased(node)) return false;
      if (namesParsers) this.recordNames(node);
      if (lacksSemicolon(node, this.source.text)) this.after(node, ";");
      this.recordClosures(node);
      this.keepFileIdentity(node);
      return true;
    });
    // The last such comment counts, and a map that the file came with no longer fits it.
    return this.code.append(`\n;${this.recordExports()}\n//# sourceMappingURL=none\n`);
  }

  runOnExports(): MagicString {
    walk(this.source, (node) => this.keepFileIdentity(node));
    return this.code.append(`\n;${this.recordExports()}\n//# sourceMappingURL=${NO_MAP}\n`);
  }

  private recordClosures(node: ts.Node): void {
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) {
      if (!this.literals.has(node)) return;
      const [open, close] = ts.isNewExpression(node.parent) ? "()" : ["", ""];
      this.before(node, `${open}${RECORDER}.closure(`);
      this.after(node, `, ${this.describe(node)})${close}`);
    } else if (ts.isClassLike(node)) {
      this.code.appendLeft(node.members.pos, `static { ${RECORDER}.class(this, ${this.describe(node)}); }`);
      for (const key of computedKeysOf(node)) {
        this.before(key, `${RECORDER}.key(`);
        this.after(key, ")");
      }
    } else if (ts.isObjectLiteralExpression(node)) {
      this.recordMethods(node);
    } else if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      if (!ts.isOptionalChain(node)) this.recordReceiver(node.expression, node.arguments);
    } else if ("statements" in node) {
      this.recordDeclarations(node.statements as readonly ts.Statement[]);
    }
  }

  /** Syntax alone cannot tell what `f.bind` binds, or a parser's `map` from an array's. */
  private recordReceiver(
    { name, expression: target }: ts.PropertyAccessExpression,
    args: readonly ts.Expression[],
  ): void {
    if (target.kind === ts.SyntaxKind.SuperKeyword) return;
    if (name.text === "bind") {
      this.before(target, `${RECORDER}.binder(`);
      this.after(target, ")");
    } else if (Object.hasOwn(Parser.prototype, name.text) && args.some(ts.isIdentifier)) {
      if (libraryPath(this.source.fileName)) return;
      this.before(target, `${RECORDER}.receiver(`);
      this.after(target, `, ${this.id}, ${target.end})`);
    }
  }

  /** Function declarations are hoisted, so they are recorded before anything else in their block. */
  private recordDeclarations(statements: readonly ts.Statement[]): void {
    const isDirective = (each: ts.Statement): boolean =>
      ts.isExpressionStatement(each) && ts.isStringLiteral(each.expression);
    for (const node of statements) {
      if (!ts.isFunctionDeclaration(node) || !this.literals.has(node)) continue;
      const name = node.name?.text ?? `${RECORDER}Default`;
      if (!node.name) this.code.appendLeft((node.typeParameters ?? node.parameters).pos - 1, ` ${name}`);
      const first = statements.find((each) => !isDirective(each))!;
      this.before(first, `${RECORDER}.closure(${name}, ${this.describe(node)});`);
    }
  }

  private recordMethods(object: ts.ObjectLiteralExpression): void {
    const methods = object.properties.flatMap((node) => {
      const key = this.literals.has(node) && keyExpression(node.name!);
      const slot = ts.isGetAccessor(node) ? "get" : ts.isSetAccessor(node) ? "set" : "value";
      return key ? [`[${key}, "${slot}", ${this.describe(node)}]`] : [];
    });
    if (methods.length === 0) return;
    this.before(object, `${RECORDER}.methods(`);
    this.after(object, `, [${methods.join(", ")}])`);
  }

  /** The arguments that say which literal a closure came from, and get at its variables. */
  private describe(node: ts.Node): string {
    const [literal, index] = this.literals.get(node)!;
    const accessors = variablesOf(literal).map(({ name, binding }) =>
      binding?.assignment
        ? `[() => ${name}, (${RECORDER}Value) => ${name} = ${RECORDER}Value]`
        : `[() => ${name}]`,
    );
    const name = declaredName(literal.node);
    return `${this.id}, ${index}, () => [${accessors.join(", ")}]${name ? `, ${JSON.stringify(name)}` : ""}`;
  }

  private recordNames(node: ts.Node): void {
    if (ts.isEnumDeclaration(node)) this.after(node, `${RECORDER}.enum(${node.name.text});`);
    if (!ts.isVariableStatement(node) || !("statements" in node.parent)) return;
    const method = ts.isSourceFile(node.parent) ? "topLevel" : "local";
    for (const { name, initializer } of [...node.declarationList.declarations].reverse()) {
      if (!ts.isIdentifier(name) || !initializer || ts.isFunctionLike(initializer)) continue;
      const where = `${this.id}, ${name.getStart(this.source)}`;
      this.after(node, `${RECORDER}.${method}(${name.text}, "${name.text}", ${where});`);
    }
  }

  /** In a bundle, every file would otherwise have the bundle's own address. */
  private keepFileIdentity(node: ts.Node): void {
    const { fileName } = this.source;
    const replace = (text: string): void => void this.code.update(node.getStart(this.source), node.end, text);
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
      replace(`${RECORDER}.importMeta(${this.id})`);
    } else if (isReference(node) && /^__(dir|file)name$/.test(node.text) && !bindingOf(node)) {
      const path = JSON.stringify(node.text === "__dirname" ? dirname(fileName) : fileName);
      replace(isShorthand(node) ? `${node.text}: ${path}` : path);
    }
  }

  private recordExports(): string {
    const { source, id } = this;
    const assignsExports = source.statements.some(
      (each) => ts.isExportAssignment(each) && each.isExportEquals,
    );
    // A file with no import or export is still an ES module if its name or its package says so.
    if (!ts.isExternalModule(source) || assignsExports)
      return `${RECORDER}.commonJs(${id}, typeof module === "undefined" ? {} : module);`;
    const self = `${RECORDER}Self`;
    return `import * as ${self} from ${JSON.stringify(source.fileName)}; ${RECORDER}.module(${id}, ${self});`;
  }

  // Outer nodes are visited first, so these nest as the nodes do.
  private before(node: ts.Node, text: string): void {
    // In minified code a keyword may end just here, as in `return()=>1`.
    this.code.appendRight(node.getStart(this.source), ` ${text}`);
  }

  private after(node: ts.Node, text: string): void {
    this.code.prependLeft(node.end, text);
  }
}

/** An expression for a method's key, if it can be evaluated a second time. */
function keyExpression(name: ts.PropertyName): string | undefined {
  if (!ts.isComputedPropertyName(name)) return JSON.stringify(name.text);
  const pathOf = (node: ts.Node): string | undefined => {
    if (ts.isIdentifier(node) || ts.isLiteralExpression(node) || node.kind === ts.SyntaxKind.ThisKeyword)
      return node.getText();
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const owner = pathOf(node.expression);
    return owner && `${owner}.${node.name.text}`;
  };
  return pathOf(name.expression);
}

/** The `name` that the language gives a function. Wrapping and bundling would both change it. */
function declaredName(node: FunctionLiteral["node"]): string | undefined {
  if (ts.isMethodDeclaration(node) || ts.isAccessor(node)) return undefined;
  if (node.name) return node.name.text;
  const { parent } = withWrappers(node);
  if (ts.isExportAssignment(parent) || ts.isSourceFile(parent)) return "default";
  const isAssigned = ts.isBinaryExpression(parent) && storesOperand(parent);
  const name = isAssigned
    ? parent.left
    : "initializer" in parent
      ? ts.getNameOfDeclaration(parent as ts.Node as ts.Declaration)
      : undefined;
  return name && (ts.isMemberName(name) || ts.isLiteralExpression(name)) ? name.text : undefined;
}
