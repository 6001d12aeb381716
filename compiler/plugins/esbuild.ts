import { createEsbuildPlugin } from "unplugin";
import type { Plugin } from "esbuild";
import { chervilPlugin } from "./plugin.js";

/** The esbuild plugin: importing a `*.grammar.ts` file gives its parsers, compiled. */
const chervil: () => Plugin = createEsbuildPlugin(chervilPlugin);

export default chervil;
