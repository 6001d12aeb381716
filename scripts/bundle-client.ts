// Puts the client of `chervil play`, with CodeMirror inside it, into the built package.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleClient, CLIENT_FILE } from "../compiler/play/client-bundle.js";

writeFileSync(join("dist/compiler/play", CLIENT_FILE), JSON.stringify(await bundleClient()));
