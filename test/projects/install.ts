// Packs Chervil and installs it once for all the tests, in a temporary folder:
//   node_modules/           the tools, which every project below can find
//   repository/             the working tree, as a git repository
//   my apps/node_modules/   Chervil, which only the projects in `my apps` can find
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { TestProject } from "vitest/node";
import { download, NPM_FLAGS, succeed } from "./commands.js";

async function snapshot(repository: string) {
  const files = await succeed(".", ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of files.split("\0").filter(existsSync)) cpSync(file, join(repository, file));
  const settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"];
  const commit = [...settings.flatMap((each) => ["-c", each]), "commit", "-m", "Snapshot"];
  for (const args of [["init"], ["add", "."], commit]) await succeed(repository, ["git", ...args]);
}

async function installChervil(home: string) {
  const [repository, apps] = [join(home, "repository"), join(home, "my apps")];
  await snapshot(repository);
  symlinkSync(resolve("node_modules"), join(repository, "node_modules"), "junction");
  const printed = await succeed(repository, ["npm", "pack", "--pack-destination", home]);
  const tarball = join(home, /^chervil-.*\.tgz$/m.exec(printed)[0]);
  mkdirSync(apps);
  writeFileSync(join(apps, "package.json"), "{}");
  await download(apps, ["npm", "install", ...NPM_FLAGS, tarball]);
  return { repository, apps, tarball };
}

async function installTools(home: string) {
  cpSync(join(import.meta.dirname, "tools"), home, { recursive: true });
  await download(home, ["npm", "ci", "--ignore-scripts", ...NPM_FLAGS]);
}

export default async function install({ provide }: TestProject) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "chervil-")));
  const [folders] = await Promise.all([installChervil(home), installTools(home)]);
  provide("installed", { home, ...folders });
  return () => rm(home, { recursive: true, force: true });
}
