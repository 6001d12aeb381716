import type { Delivery } from "./client.js";
import type { Assignment } from "./assignment.js";

/** In milliseconds. The client sends a heartbeat only once in its `heartbeatInterval`, so asking often is cheap. */
const HEARTBEAT_CHECK = 100;

/** The right to work on a delivery. It keeps up heartbeats, and finds out when the partition is lost. */
export class Lease {
  /** What a heartbeat threw. The client must be given it, to act on. */
  failure: { readonly error: unknown } | undefined;
  private readonly delivery: Delivery;
  private readonly assignment: Assignment;
  private readonly controller = new AbortController();
  private readonly timer = setInterval(() => void this.renew(), HEARTBEAT_CHECK);

  constructor(delivery: Delivery, assignment: Assignment) {
    this.assignment = assignment;
    this.delivery = delivery;
  }

  /** Aborts when no more work should be begun. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Whether what is unfinished will be delivered again, here or to another consumer. */
  get isLost(): boolean {
    const { delivery, assignment } = this;
    // With no offset to resume from, a rebalance would skip these records. So they are finished first.
    return (
      delivery.isStale() || (assignment.groupHasOffset && (this.failure !== undefined || assignment.isOver))
    );
  }

  /** Goes on after a failure, since a heartbeat that is refused in a rebalance still keeps the session alive. */
  async renew(): Promise<void> {
    try {
      await this.delivery.heartbeat();
    } catch (error) {
      this.failure ??= { error };
    }
    if (this.isLost) this.interrupt();
  }

  interrupt(): void {
    this.controller.abort();
  }

  end(): void {
    clearInterval(this.timer);
  }
}
