// Test files share a process, so each leaves it as it found it.
import { afterAll, vi } from "vitest";
import { removeProjects } from "./projects.js";

afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  removeProjects();
});
