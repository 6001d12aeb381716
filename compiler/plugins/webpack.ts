import { createWebpackPlugin } from "unplugin";
import type { WebpackPluginInstance } from "webpack";
import { chervilPlugin } from "./plugin.js";

/** The webpack plugin: importing a `*.grammar.ts` file gives its parsers, compiled. */
const chervil: () => WebpackPluginInstance = createWebpackPlugin(chervilPlugin);

export default chervil;
