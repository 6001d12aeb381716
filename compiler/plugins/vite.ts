import { createVitePlugin } from "unplugin";
import type { Plugin } from "vite";
import { chervilPlugin } from "./plugin.js";

/** The Vite plugin: importing a `*.grammar.ts` file gives its parsers, compiled. */
const chervil = createVitePlugin(chervilPlugin) as () => Plugin;

export default chervil;
