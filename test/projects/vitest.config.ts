// The package as users get it, in their tools. This needs the npm registry.
import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

export default defineConfig({
  test: {
    include: ["test/projects/*.test.ts"],
    globalSetup: "test/projects/install.ts",
    maxWorkers: "100%",
    testTimeout: 10 * MINUTE,
    hookTimeout: 10 * MINUTE,
  },
});
