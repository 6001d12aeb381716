import { char, digit, seq, type Parser } from "chervil";

/** Nearly nothing, so its module shows what every module must carry. */
export const pair: Parser<[string, string]> = seq(digit.skip(char(",")), digit);
