import * as acorn from "acorn";
import { expect, test } from "vitest";
import { example, expectSame, packageFile, testMistakes, thrownBy } from "./support.js";

const parse = await example("javascript/grammar.ts", "program");
const peer = (input) => acorn.parse(input, { ecmaVersion: 5 });

function expectAcornsTree(input) {
  const result = parse(input);
  expect(result.error?.message).toBeUndefined();
  // A copy has plain objects in place of acorn's class.
  expectSame(result.value, structuredClone(peer(input)));
}

test.each([
  "jquery/dist/jquery.js",
  "jquery/dist/jquery.min.js",
  "lodash/lodash.js",
  "underscore/underscore.js",
])("%s gives acorn's tree", (path) => expectAcornsTree(packageFile(path)));

test.each([
  "",
  " /* a */ ; // b\n",
  "'use strict'; \"b\"\n('c'); 'd'",
  "(a) + (b /* c */) /* d */; (a).b(c)[d]; (a, b) ? (c) : (d) = (e)",
  "new a; new a.b(c).d; new new a()(); new (a())",
  "a\n++\nb; a++\n--b; - -a; typeof void !a--; (a)++",
  "function f() { return\na; return /* \n */ a; return /**/ a }",
  "a: for (;;) { break\na; continue a }",
  "for (var a = b, c = 1; ; ) ; for (a.b in c) ; for (var a in b) ; for (a = (b in c);;) ;",
  "do a; while (b); with (a) b; debugger",
  "switch (a) { case 1: default: b; case 2: }",
  "try {} catch (e) {} try {} finally {} try { throw a } catch (e) {} finally {}",
  "x = { get a() {}, set a(b) {}, get: 1, set: 2, if: 3, 'b': 4, 5: 6, }; x.class",
  "[, a, , b, ]; [,]; []",
  "0x1F; 017; 089; .5; 5.; 1e-3; 1..a; '\\x41\\u0041\\101\\\n\\q'",
  "/=/; /[/\\]]\\//gi; a / b / c; a /= /b/",
  "é = 日本 >>>= a in b instanceof c",
])("%j gives acorn's tree", expectAcornsTree);

testMistakes("javascript-mistakes.txt", parse, (input) => {
  const { message, pos } = thrownBy(() => peer(input));
  return { message: `acorn: ${message}`, offset: pos };
});
