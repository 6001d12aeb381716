import { demand } from "../stream/options.js";
import type { Tenure } from "./tenure.js";
import { Turnstile } from "./turnstile.js";

/** A partition's progress in one tenure, as offsets of records. */
interface Account {
  readonly tenure: Tenure;
  committed: bigint;
  /** The entry of the latest record that was handed out. */
  latest?: Entry;
}

/** What committing one record stands for: itself, and the dead letters straight after it. */
interface Entry {
  readonly account: Account;
  offset: bigint;
}

type Commit = (tenure: Tenure, offset: string) => Promise<boolean>;

/** Knows what to commit for the records that have been handed out. */
export class Ledger {
  private readonly send: Commit;
  private readonly accounts = new WeakMap<Tenure, Account>();
  private readonly entries = new WeakMap<object, Entry>();
  /** Each commit must see what the one before has done, or it could go backwards. */
  private readonly turns = new Turnstile(1);

  constructor(send: Commit) {
    this.send = send;
  }

  /** `lastOffset` is the record's own, or that of the last dead letter or marker that follows it. */
  enter(record: object, tenure: Tenure, lastOffset: string): void {
    const account = this.accountOf(tenure);
    account.latest = { account, offset: BigInt(lastOffset) };
    this.entries.set(record, account.latest);
  }

  /** For a chunk of nothing but dead letters or markers, which must not be committed ahead of earlier records. */
  async pass(tenure: Tenure, lastOffset: string): Promise<void> {
    const account = this.accountOf(tenure);
    const offset = BigInt(lastOffset);
    // Records that are handed out while this waits its turn come after it.
    const { latest } = account;
    await this.turns.admit(async () => {
      const { committed } = account;
      if (!latest || latest.offset <= committed) await this.settle([{ account, offset }]);
      else if (latest.offset < offset) latest.offset = offset;
    });
  }

  async commit(records: Iterable<object>): Promise<boolean> {
    demand(Symbol.iterator in Object(records), "commit() takes an array of records", records);
    const entries = Array.from(records, (record) => {
      demand(this.entries.has(record), "commit() takes records that its own loop yielded", record);
      return this.entries.get(record)!;
    });
    return this.turns.admit(() => this.settle(entries));
  }

  private async settle(entries: Entry[]): Promise<boolean> {
    const farthest = new Map<Account, bigint>();
    for (const { account, offset } of entries)
      if (offset > (farthest.get(account) ?? account.committed)) farthest.set(account, offset);
    let isAccepted = true;
    for (const [account, offset] of farthest) {
      if (await this.send(account.tenure, String(offset))) account.committed = offset;
      else isAccepted = false;
    }
    return isAccepted;
  }

  private accountOf(tenure: Tenure): Account {
    if (!this.accounts.has(tenure)) this.accounts.set(tenure, { tenure, committed: -1n });
    return this.accounts.get(tenure)!;
  }
}
