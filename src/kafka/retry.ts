import { demand } from "../stream/options.js";
import type { ConsumeSettings } from "./options.js";
import type { RetryStatus } from "./retry-policy.js";

/** A timer set for longer than this fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** The status before any retry. */
export const FIRST_TRY: RetryStatus = { retriesSoFar: 0, cumulativeDelay: 0, previousDelay: undefined };

/** The status after one more retry. */
export function afterDelay({ retriesSoFar, cumulativeDelay }: RetryStatus, delay: number): RetryStatus {
  return { retriesSoFar: retriesSoFar + 1, cumulativeDelay: cumulativeDelay + delay, previousDelay: delay };
}

/** Runs `action` until it succeeds. Throws its last error once the policy gives up or `signal` aborts. */
export async function retrying<A>(
  { retry, onRetry }: Pick<ConsumeSettings<unknown, unknown>, "retry" | "onRetry">,
  signal: AbortSignal,
  action: () => A | Promise<A>,
): Promise<A> {
  let status = FIRST_TRY;
  for (;;) {
    try {
      return await action();
    } catch (error) {
      const delay = signal.aborted ? undefined : retry.decideOn(status);
      if (delay === undefined) throw error;
      demand(
        typeof delay === "number" && delay >= 0,
        "A RetryPolicy must decide on 0 ms or more, or undefined",
        delay,
      );
      onRetry?.(error, { ...status, delay });
      await sleep(delay, signal);
      if (signal.aborted) throw error;
      status = afterDelay(status, delay);
    }
  }
}

/** Ends early if `signal` aborts. */
function sleep(delay: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve();
    const timer = setTimeout(wake, Math.min(delay, LONGEST_DELAY));
    signal.addEventListener("abort", wake);
    function wake(): void {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resolve();
    }
  });
}
