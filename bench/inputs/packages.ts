// Real programs, from the project's development dependencies.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Input } from "./index.js";

/** By its path, since not every package exports the file. */
function read(path: string): Input {
  const text = readFileSync(new URL(`../../node_modules/${path}`, import.meta.url), "utf8");
  return { name: basename(path), origin: "package", text };
}

export const jquery = (): Input => read("jquery/dist/jquery.js");

/** More than half of it is comments. */
export const lodash = (): Input => read("lodash/lodash.js");

export const scripts = (): Input[] => [jquery(), lodash(), read("underscore/underscore.js")];

/** GitHub's API. */
export const schema = (): Input => read("@octokit/graphql-schema/schema.graphql");
