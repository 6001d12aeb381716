export type { Bounds } from "./core/build.js";
export type { SepByOptions } from "./combinators/lists.js";
export {
  chainLeft,
  chainPost,
  chainPre,
  chainRight,
  infixLeft,
  infixNone,
  infixRight,
  loosePrefix,
  postfix,
  precedence,
  prefix,
  type Level,
  type OperatorLevel,
} from "./combinators/operators.js";
export { Parser, type Span } from "./combinators/parser.js";
export { declareRegister, newRegister, type Register } from "./combinators/register.js";
export { branch, conditional, loop, match, select, when } from "./combinators/selective.js";
export {
  ap,
  attempt,
  choice,
  eitherOr,
  empty,
  fail,
  lazy,
  lift,
  lookAhead,
  notFollowedBy,
  pure,
  recursive,
  seq,
  soft,
  unit,
} from "./combinators/structure.js";
export {
  anyChar,
  caseless,
  char,
  charIn,
  charNotIn,
  digit,
  eof,
  hexDigit,
  letter,
  newline,
  offset,
  position,
  regex,
  satisfy,
  start,
  string,
  stringIn,
  take,
  takeWhile,
  takeWhile1,
  triviaBefore,
  until,
  whitespace,
} from "./combinators/text.js";
export { float64Array } from "./combinators/typed-array.js";
export type { CharSetLike } from "./core/char-set.js";
export {
  APP_H,
  BLACK,
  COMPOSE,
  COMPOSE_H,
  CONS,
  CONST,
  EMPTY,
  EQ_H,
  evaluate,
  FLIP,
  FLIP_CONST,
  FLIP_H,
  ID,
  IF_S,
  LAM_S,
  LET_S,
  LIFTED,
  makeQ,
  show,
  UNIT,
  type Defunc,
} from "./core/defunc.js";
export { GrammarError } from "./core/grammar-error.js";
export { Either } from "./runtime/either.js";
export type { ParseError, ParseOptions, Position, Result, Runner, Value } from "./runtime/result.js";
