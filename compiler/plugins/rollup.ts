import { createRollupPlugin } from "unplugin";
import type { Plugin } from "rollup";
import { chervilPlugin } from "./plugin.js";

/** The Rollup plugin: importing a `*.grammar.ts` file gives its parsers, compiled. */
const chervil = createRollupPlugin(chervilPlugin) as () => Plugin;

export default chervil;
