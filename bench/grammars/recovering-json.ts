import { char, takeWhile, type Parser } from "chervil";
import { json, type Json } from "chervil/grammars/json";

const record = json.recover(takeWhile(/[^}]/).skip(char("}")), () => null);

/** An array of objects, of which a bad one is skipped. */
export const records: Parser<Json[]> = record.sepBy(char(",")).between(char("["), char("]"));
