import { addSegment, GenMapping, toEncodedMap } from "@jridgewell/gen-mapping";
import type { InstrumentedFile } from "../load/instrument.js";
import type { Mapping } from "../quote/functions/marks.js";

/** A source map, version 3. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** The map of some code made from `files`. Its sources are absolute paths. */
export function encodeMap(mappings: readonly Mapping[], files: readonly InstrumentedFile[]): SourceMap {
  const map = new GenMapping();
  for (const { line, column, place } of mappings) {
    if (place) addSegment(map, line - 1, column, place.file, place.line - 1, place.column - 1);
    else addSegment(map, line - 1, column);
  }
  const encoded = toEncodedMap(map);
  const sources = encoded.sources as string[];
  const sourcesContent = sources.map((path) => files.find(({ file }) => file === path)!.source.text);
  // Node misreads a last segment that has no source, unless a separator follows it.
  return { version: 3, sources, sourcesContent, names: [], mappings: `${encoded.mappings};` };
}
