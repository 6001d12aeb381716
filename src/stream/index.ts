export { parseBatches } from "./batches.js";
export type { Dialects } from "./dialects.js";
export type { StreamSource } from "./feed.js";
export type { StreamOptions } from "./options.js";
export { parseTransform } from "./transform.js";
export { parseStream } from "./values.js";
