import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { joinDocuments } from "./toml.js";

export const ORIGINS = ["corpus", "package", "seeded"] as const;

export interface Input {
  readonly name: string;
  readonly origin: (typeof ORIGINS)[number];
  readonly text: string;
}

/** Where inputs come from. */
export interface Supply {
  /** About how many characters a seeded input has. */
  readonly size: number;
  /** A folder with `bench/*.json`, `bench/*.txt` and `toml-test/valid/`, or some of them. */
  readonly corpus?: string | undefined;
}

/** One input from each generator, under its key. */
export function seeded({ size }: Supply, generators: Record<string, (size: number) => string>): Input[] {
  return Object.entries(generators).map(([name, generate]) => ({
    name,
    origin: "seeded",
    text: generate(size),
  }));
}

function filesIn({ corpus }: Supply, subfolder: string, extension: string): Input[] {
  if (corpus === undefined || !existsSync(join(corpus, subfolder))) return [];
  return readdirSync(join(corpus, subfolder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => ({ name, origin: "corpus", text: readFileSync(join(corpus, subfolder, name), "utf8") }));
}

export function corpusFiles(supply: Supply, extension: ".json" | ".txt"): Input[] {
  return filesIn(supply, "bench", extension);
}

/** The corpus has only tiny TOML files, so they are joined into one. */
export function corpusToml(supply: Supply): Input[] {
  const documents = filesIn(supply, "toml-test/valid", ".toml").map(({ text }) => text);
  if (documents.length === 0) return [];
  return [{ name: "toml-test", origin: "corpus", text: joinDocuments(documents, supply.size) }];
}
