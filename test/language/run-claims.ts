import type { Runner } from "chervil";
import { expect, test } from "vitest";
import { claims, Failure } from "./claim.js";
import { compiled } from "./engines.js";

function check(result, outcome, about) {
  if (!(outcome instanceof Failure)) return expect(result, about).toStrictEqual({ ok: true, value: outcome });
  const { errors, error, ...rest } = result;
  expect(rest, about).toStrictEqual({ ok: false, ...outcome.salvage });
  expect(errors, about).toMatchObject(outcome.errors);
  expect(error, about).toBe(errors[0]);
}

/** Makes a test, on both engines, of each claim that a grammar file exports. */
export async function testClaims(file: string): Promise<void> {
  for (const [name, parser] of Object.entries<Runner<unknown>>(await import(file))) {
    const { title, cases } = claims.get(parser)!;
    test(title, async () => {
      const compiledParser = (await compiled(file))[name];
      for (const [input, outcome, options] of cases) {
        const about = JSON.stringify(input.slice(0, 40));
        const [wanted, got] = [parser.parse(input, options), compiledParser.parse(input, options)];
        check(wanted, outcome, `interpreted, on ${about}`);
        check(got, outcome, `compiled, on ${about}`);
        // Where a limit strikes is the one thing that may differ.
        if (wanted.ok || wanted.error.kind !== "limit") expect(got, about).toStrictEqual(wanted);
      }
    });
  }
}
