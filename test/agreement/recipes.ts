// Random grammars as plain data, which can be made smaller, and their source text.
import { Dice } from "./dice.js";
import { code, Part, times } from "./parts.js";
import { EFFECTS, Scope, type Draft, type Effect } from "./scope.js";
import type { Shape } from "./shapes/common.js";
import { large } from "./shapes/large.js";
import { dressedRecursion, operators, recursion, spans } from "./shapes/operators.js";
import { overlaps } from "./shapes/overlaps.js";
import { debug, errors, flatMap, memo, messages, recovery, registers } from "./shapes/state.js";
import { loops, structure, stuckLoops } from "./shapes/structure.js";
import { terms } from "./shapes/terms.js";
import { endings, text } from "./shapes/text.js";
import { lexemes } from "./shapes/tokens.js";
import { callbacks, selective } from "./shapes/values.js";

/** A shape, the seed of its details, and its operands. */
export interface Tree {
  readonly shape: string;
  readonly seed: number;
  readonly operands: readonly Tree[];
}

export interface Recipe {
  readonly seed: number;
  /** The first is the grammar. They can refer to each other. */
  readonly rules: readonly Tree[];
  readonly effects: readonly Effect[];
  /** Whether the grammar is a list of its first rule, and so reads long inputs. */
  readonly isList: boolean;
  /** Whether a second parser is exported, which shares parts with the first. */
  readonly isPair: boolean;
  /** Whether each part is behind a `lazy`, which makes it a routine of its own unless it is inlined. */
  readonly isCut: boolean;
}

/**
 * The share of grammars that may use each family of shapes, and the weight of its shapes there. Grammars that
 * leave much out find faults that a mixture of everything hides (Groce and others, "Swarm Testing").
 */
const FAMILIES = {
  text: { shapes: text, share: 1, weight: 2 },
  endings: { shapes: endings, share: 0.5, weight: 2 },
  structure: { shapes: structure, share: 1, weight: 2 },
  loops: { shapes: loops, share: 0.8, weight: 2 },
  overlaps: { shapes: overlaps, share: 0.2, weight: 30 },
  callbacks: { shapes: callbacks, share: 0.85, weight: 3 },
  selective: { shapes: selective, share: 0.3, weight: 2 },
  operators: { shapes: operators, share: 0.3, weight: 3 },
  spans: { shapes: spans, share: 0.3, weight: 6 },
  recursion: { shapes: recursion, share: 0.12, weight: 8 },
  dressedRecursion: { shapes: dressedRecursion, share: 0.08, weight: 8 },
  registers: { shapes: registers, share: 0.4, weight: 4 },
  messages: { shapes: messages, share: 0.5, weight: 3 },
  recovery: { shapes: recovery, share: 0.25, weight: 10 },
  errors: { shapes: errors, share: 0.25, weight: 10 },
  memo: { shapes: memo, share: 0.2, weight: 10 },
  debug: { shapes: debug, share: 0.15, weight: 8 },
  flatMap: { shapes: flatMap, share: 0.15, weight: 8 },
  terms: { shapes: terms, share: 0.15, weight: 5 },
  large: { shapes: large, share: 0.03, weight: 3 },
  stuckLoops: { shapes: stuckLoops, share: 0.05, weight: 4 },
  lexer: { shapes: lexemes, share: 0.2, weight: 3 },
};

type Family = keyof typeof FAMILIES;

const SHAPES: Record<string, Shape> = Object.assign(
  {},
  ...Object.values(FAMILIES).map(({ shapes }) => shapes),
);

const arityOf = (shape: string) => SHAPES[shape].length - 1;

/** The names that `randomRecipe` can leave out. */
export const FEATURES: readonly string[] = [...Object.keys(FAMILIES), ...EFFECTS];

export function randomRecipe(seed: number, omitted: readonly string[] = []): Recipe {
  const dice = new Dice(seed);
  const allowed = Object.entries(FAMILIES).filter(
    ([name, { share }]) => dice.chance(share) && !omitted.includes(name),
  );
  const shapes = allowed.flatMap(([, { shapes, weight }]) => Array(weight).fill(Object.keys(shapes)).flat());
  const [leaves, branches] = [shapes.filter((each) => arityOf(each) === 0), shapes.filter(arityOf)];
  const tree = (depth: number): Tree => {
    const shape = dice.pick(...(depth > 0 ? branches : leaves));
    // Each of these multiplies the size of its operands.
    const below = shape in large ? Math.min(depth, 2) : depth;
    const operands = dice.list(arityOf(shape), () => tree(Math.max(below - dice.pick(1, 1, 1, 2, 3), 0)));
    return { shape, seed: dice.seed(), operands };
  };
  const hasEffects = dice.chance(0.75);
  return {
    seed,
    rules: [dice.pick(2, 3, 3, 4), 2, 1].map(tree),
    effects: EFFECTS.filter(
      (each) => hasEffects && dice.chance(each === "logs" ? 0.9 : 0.4) && !omitted.includes(each),
    ),
    isList: dice.chance(0.4),
    isPair: dice.chance(0.15),
    isCut: dice.chance(0.3),
  };
}

/**
 * Each shape as a whole routine, once for each way in which the routines that it calls can end. In a random grammar
 * a shape is seldom last in its routine, or right above a call.
 */
export function boundaryRecipes(dice: Dice): Recipe[] {
  const leaf = (shape: string): Tree => ({ shape, seed: dice.seed(), operands: [] });
  const shapes = Object.keys(SHAPES).filter((shape) => arityOf(shape) > 0 && !(shape in large));
  return shapes.flatMap((shape) =>
    Object.keys(endings).map((ending) => ({
      seed: dice.seed(),
      rules: [{ ...leaf(shape), operands: dice.list(arityOf(shape), () => leaf(ending)) }],
      effects: ["logs"],
      isList: false,
      isPair: false,
      isCut: true,
    })),
  );
}

export function uses({ rules }: Recipe, ...families: Family[]): boolean {
  const holds = ({ shape, operands }: Tree) =>
    families.some((family) => shape in FAMILIES[family].shapes) || operands.some(holds);
  return rules.some(holds);
}

/** The body of a function that returns the grammar, or a pair of them. `root` makes that of the rules, if it is not the first. */
export function write(recipe: Recipe, root?: (...rules: Part[]) => Part): Part {
  const { seed, effects } = recipe;
  const draft: Draft = {
    seed,
    effects,
    hasSpans: uses(recipe, "spans", "lexer"),
    declarations: [],
    declared: new Map(),
    rules: recipe.rules.map(() => undefined),
  };
  const partOf = (tree: Tree): Part => {
    const scope = new Scope(tree.seed, draft);
    const part = SHAPES[tree.shape](scope, ...tree.operands.map(partOf));
    return recipe.isCut ? code`c.lazy(() => ${scope.share(part)})` : part;
  };
  for (let i = recipe.rules.length - 1; i >= 0; i--) {
    const part = partOf(recipe.rules[i]);
    draft.declarations.push(`const rule${i} = ${part};`);
    draft.rules[i] = new Part(`rule${i}`, part, part.usesRegisters);
  }
  const rules = draft.rules as Part[];
  let whole = root?.(...rules) ?? rules[0];
  if (recipe.isList && !root)
    whole = code`${whole}.skip(c.char(";")).many()`.reads(times([whole, ";"], { min: 1 }));
  const names = [...draft.declared].flatMap(([key, name]) =>
    key.endsWith("declareRegister()") ? [name] : [],
  );
  const scoped = (body: Part, flag: boolean) =>
    names.reduce(
      (inner, name) =>
        code`${name}.local(c.pure(${name.startsWith("flag") ? flag : 0}), c.seq(${inner}, ${name}.get))`,
      body,
    );
  const other = code`c.seq(${rules[seed % 2]}, c.offset)`;
  const result =
    recipe.isPair && !root ? `[${scoped(whole, true)}, ${scoped(other, false)}]` : scoped(whole, true).code;
  return new Part(
    [...withoutUnused(draft.declarations, result), `return ${result};`].join("\n"),
    whole,
    whole.usesRegisters,
  );
}

/** Each operand that a `flatMap` returns, as a grammar by itself. */
export function returnedParts(recipe: Recipe): Part[] {
  const within = ({ shape, operands }: Tree): Tree[] => [
    ...(shape in flatMap ? [operands[1]] : []),
    ...operands.flatMap(within),
  ];
  return recipe.rules
    .flatMap(within)
    .map((tree) => write({ ...recipe, rules: recipe.rules.with(0, tree), isList: false, isPair: false }))
    .filter((part) => !part.usesRegisters);
}

/** Shapes declare more than they use, which would clutter a counterexample. */
function withoutUnused(declarations: readonly string[], result: string): string[] {
  const byName = new Map(declarations.map((each) => [each.split(" ")[1], each]));
  const used = new Set(result.match(/\w+/g));
  for (const name of used) for (const word of byName.get(name)?.match(/\w+/g) ?? []) used.add(word);
  return [...byName].flatMap(([name, declaration]) => (used.has(name) ? [declaration] : []));
}

/** Recipes that are one step simpler. */
export function simplifications(recipe: Recipe): Recipe[] {
  const simpler = (tree: Tree): Tree[] => [
    ...tree.operands,
    ...["char", "pure"].flatMap((shape) => [0, 1].map((seed) => ({ shape, seed, operands: [] }))),
    // Other details may be shorter, and fail just as well.
    ...[1, 2, 3].map((step) => ({ ...tree, seed: tree.seed + step })),
    ...inOne(tree.operands).map((operands) => ({ ...tree, operands })),
  ];
  const inOne = (trees: readonly Tree[]): Tree[][] =>
    trees.flatMap((tree, i) => simpler(tree).map((each) => trees.with(i, each)));
  return [
    { ...recipe, isList: false },
    { ...recipe, isPair: false },
    { ...recipe, isCut: false },
    ...recipe.effects.map((effect) => ({
      ...recipe,
      effects: recipe.effects.filter((each) => each !== effect),
    })),
    ...recipe.rules.slice(1).map((rule) => ({ ...recipe, rules: recipe.rules.with(0, rule) })),
    ...inOne(recipe.rules).map((rules) => ({ ...recipe, rules })),
  ];
}
