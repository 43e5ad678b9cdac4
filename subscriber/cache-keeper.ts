import type { Store } from '../store/index.ts';
import { EVERY_SALESFORCE_TAG } from './consequences.ts';

/** Keeps the cache true. A fault in Redis must not hold up approvals, so a missed drop is made up for later. */
export class CacheKeeper {
  // The previous subscriber may have died owing one.
  private owesDrop = true;

  constructor(private readonly cache: Store['cache']) {}

  async drop(tags: string[]): Promise<void> {
    if (tags.length > 0) await this.cache.drop(...tags).catch(() => (this.owesDrop = true));
  }

  /** Says that changes will keep arriving for `forMs`. 0 withdraws that. */
  async vouch(forMs: number): Promise<void> {
    const owed = this.owesDrop ? EVERY_SALESFORCE_TAG : [];
    this.owesDrop = false;
    await this.drop(owed);
    await this.renew(forMs);
  }

  private async renew(forMs: number): Promise<void> {
    // A promise that cannot be renewed lapses by itself.
    await this.cache.vouchForEvents(this.owesDrop ? 0 : forMs).catch(() => undefined);
  }
}
