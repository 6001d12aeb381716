import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { download, NPM_FLAGS } from "./commands.js";
import { home, NODE, repository, userProject } from "./project.js";

// npm installs every development tool first, and then builds.
test("Chervil installs from a git URL", { timeout: 30 * 60_000 }, async () => {
  const { folder, at, run } = userProject(
    { "digit.ts": 'import { digit } from "chervil"; export const p = digit.map(Number);' },
    home,
  );
  await download(folder, ["npm", "install", ...NPM_FLAGS, `git+${pathToFileURL(repository)}`]);
  await run(at("node_modules/.bin/chervil"), "compile", "digit.ts", "-o", "out.cjs");
  expect(await run(NODE, "-p", 'require("./out.cjs").p.parseOrThrow("7")')).toBe("7\n");
});
