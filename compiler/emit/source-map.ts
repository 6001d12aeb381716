import { addSegment, GenMapping, toEncodedMap } from "@jridgewell/gen-mapping";
import type { Place } from "../../src/core/site.js";
import { placeAt } from "../diagnostics.js";
import type { InstrumentedFile } from "../load/instrument.js";
import { MARK } from "../quote/functions/marks.js";

/** A source map, version 3. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** From a line (from 1) and column (from 0) on, code comes from `place`, or from no source. */
export interface Mapping {
  readonly line: number;
  readonly column: number;
  readonly place: Place | undefined;
}

/** Code, with the origins of its parts in order. */
export interface MappedCode {
  readonly code: string;
  readonly mappings: readonly Mapping[];
}

const MARK_OR_LINE_END = new RegExp(String.raw`${MARK.source}|(\r\n?|[\n\u2028\u2029])`, "g");

/** Takes out the marks that quoting put in callbacks. `files` are those that they point into. */
export function readMarks(marked: string, files: readonly InstrumentedFile[]): MappedCode {
  const sources = new Map(files.map(({ id, source }) => [String(id), source]));
  const mappings: Mapping[] = [];
  let line = 1;
  // Where the line would start, if the marks already passed in it took no room.
  let lineStart = 0;
  for (const { 0: text, 1: id, 2: position, 3: lineEnd, index } of marked.matchAll(MARK_OR_LINE_END)) {
    if (lineEnd) {
      [line, lineStart] = [line + 1, index + text.length];
      continue;
    }
    const place = id === undefined ? undefined : placeAt(sources.get(id)!, Number(position));
    const column = index - lineStart;
    if (mappings.at(-1)?.line === line && mappings.at(-1)!.column === column) mappings.pop();
    mappings.push({ line, column, place });
    lineStart += text.length;
  }
  return { code: marked.replace(MARK, ""), mappings };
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
