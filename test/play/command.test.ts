import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DIGIT, filesAt, run } from "../cli/run.js";

const at = filesAt({
  "digit.ts": DIGIT,
  "host.ts": `import { digit } from "chervil";\nimport { basename } from "node:path";\nexport const p = digit.map(basename);`,
  "mine.html": "<p>mine</p>",
});

test("a folder gets NAME.play.html, which holds the licences of what is bundled into it", async () => {
  expect(await run("play", at("digit.ts"), "-o", at("site/"))).toMatchObject({ status: 0 });
  const [, client] = [
    ...readFileSync(at("site/digit.play.html"), "utf8").matchAll(/base64,([^"]*)"><\/script>/g),
  ];
  expect(atob(client[1])).toMatch(/^\/\*!.*@codemirror\/view\s+MIT License/s);
});

test.each([
  [["digit.ts", "none.txt"], "page.html", "none.txt: error: There is no such file."],
  [["digit.ts"], "mine.html", "Chervil did not generate this file"],
  [["host.ts"], "page.html", 'import what no browser has. Could not resolve "node:path"'],
])("%j to %s is refused", async (files, output, message) => {
  const { status, stderr } = await run("play", ...files.map(at), "-o", at(output));
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});
