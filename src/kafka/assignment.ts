import { isRebalance, type KafkaConsumer, type Partition } from "./client.js";
import type { Driver } from "./drivers.js";
import { Semaphore } from "./semaphore.js";

/** One unbroken time for which a partition is this member's. A commit is sent only while its assignment lasts. */
export class Assignment implements Partition {
  readonly topic: string;
  readonly partition: number;
  /** Whether the client still runs as it did for the latest delivery. */
  isRunning = (): boolean => true;
  /** Whether the group is known to have an offset for the partition, from which any member would resume. */
  groupHasOffset: boolean;
  /** Whether anything has been delivered. */
  hasBegun = false;
  private isReplaced = false;
  private readonly consumer: KafkaConsumer;
  private readonly driver: Driver;
  /** Commits take turns, or an earlier offset could overwrite a later one. */
  private readonly turns = new Semaphore(1);

  constructor(
    { topic, partition }: Partition,
    consumer: KafkaConsumer,
    driver: Driver,
    groupHasOffset: boolean,
  ) {
    this.topic = topic;
    this.partition = partition;
    this.consumer = consumer;
    this.driver = driver;
    this.groupHasOffset = groupHasOffset;
  }

  /** Whether the client has gone on without it. It may be lost sooner, which `isHeld` takes longer to tell. */
  get isOver(): boolean {
    return this.isReplaced || !this.isRunning();
  }

  get isHeld(): boolean {
    return !this.isOver && this.driver.isAssigned(this);
  }

  end(): void {
    this.isReplaced = true;
  }

  /** Makes `offset` the next to be read. Gives true only if the broker has taken it. */
  commit(offset: string): Promise<boolean> {
    return this.turns.run(async () => {
      if (!this.isHeld) return false;
      try {
        await this.consumer.commitOffsets([{ topic: this.topic, partition: this.partition, offset }]);
        // Once kafkajs has stopped or crashed, it drops a commit without a word.
        const isTaken = this.isRunning() && (await this.driver.confirm(this, offset));
        this.groupHasOffset ||= isTaken;
        return isTaken;
      } catch (error) {
        if (isRebalance(error)) return false;
        throw error;
      }
    });
  }
}
