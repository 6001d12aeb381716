// The part of a page that is the same for every grammar. The package holds it ready made, so users need no CodeMirror.
import { build } from "esbuild";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The script and the style of a page. */
export interface Client {
  readonly script: string;
  readonly style: string;
}

const HERE = dirname(fileURLToPath(import.meta.url));

/** Where the package keeps it, beside this module. */
export const CLIENT_FILE = "client.json";

/** The one that was built with the package or, in the repository, a new one. */
export async function loadClient(): Promise<Client> {
  const file = join(HERE, CLIENT_FILE);
  return existsSync(file) ? (JSON.parse(readFileSync(file, "utf8")) as Client) : bundleClient();
}

export async function bundleClient(): Promise<Client> {
  const { outputFiles, metafile } = await build({
    entryPoints: ["client/main.ts", "client/style.css"],
    absWorkingDir: HERE,
    outdir: "out",
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    format: "iife",
    target: "es2022",
  });
  const output = (extension: string): string =>
    outputFiles.find(({ path }) => path.endsWith(extension))!.text;
  return { script: licencesOf(Object.keys(metafile.inputs)) + output(".js"), style: output(".css") };
}

/** A comment with the licence of each package that the files came from. */
function licencesOf(files: readonly string[]): string {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const licences = [...folders].sort().map((folder) => {
    const name = folder.replace(/^.*node_modules\//, "");
    return `${name}\n\n${readFileSync(join(HERE, folder, "LICENSE"), "utf8").trim()}`;
  });
  return `/*!\n${licences.join("\n\n")}\n*/\n`;
}
