import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/projects/**"],
    // Each worker loads the compiler and TypeScript once, and keeps them warm for all its files.
    isolate: false,
    // Otherwise each use of a CommonJS package, such as TypeScript, goes through a proxy.
    deps: { interopDefault: false },
    setupFiles: ["test/support/setup.ts"],
    execArgv: [
      // The compiler makes much short-lived garbage, and the default young generation is small.
      "--min-semi-space-size=64",
      "--max-semi-space-size=64",
      // Every core has a worker, so the collector's own threads would only compete with those.
      "--single-threaded-gc",
    ],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
