// The org's API calls for 24 hours, which Kaitsu shares with every other integration.
import { Gauge } from 'prom-client';
import { SECOND } from '../../domain/time.ts';
import { ProviderError } from '../call.ts';

// With a label, a process that has made no call yet shows no figure, instead of a zero.
const calls = new Gauge({
  name: 'kaitsu_salesforce_daily_api_calls',
  help: "The org's API calls in 24 hours, used and allowed, as of this process's last call.",
  labelNames: ['count'],
});

const FIRST_PAUSE = 5 * SECOND;
const LONGEST_PAUSE = 40 * SECOND;

export interface Usage {
  used: number;
  limit: number;
}

export interface QuotaSettings {
  /** The share of the quota that is kept for runs. */
  reservePercent?: number;
  /** Whether this process's calls must leave the reserve alone. */
  sparesReserve?: boolean;
  /** Told each time that the quota becomes low. */
  onLow?: (detail: string) => void;
}

export const isInReserve = ({ used, limit }: Usage, reservePercent: number): boolean =>
  reservePercent > 0 && (limit - used) * 100 < limit * reservePercent;

export class Quota {
  /** As of this process's last call. */
  usage?: Usage;
  private state: 'ample' | 'in-reserve' | 'used-up' = 'ample';
  private pauseMs = FIRST_PAUSE;
  private probeAt = 0;
  private probing?: Promise<unknown>;

  /** `probe` makes a cheap call, whose reply comes back through `record`. */
  constructor(
    private readonly probe: () => Promise<unknown>,
    private readonly settings: QuotaSettings = {},
  ) {}

  /** A paid org may run over, so only a refusal says that the quota is used up. */
  record(usage: Usage | undefined, isRefused: boolean): void {
    if (usage) {
      this.usage = usage;
      calls.set({ count: 'used' }, usage.used);
      calls.set({ count: 'allowed' }, usage.limit);
    }
    const { reservePercent = 0, onLow } = this.settings;
    const [before, wasHolding] = [this.state, this.isHolding()];
    this.state = isRefused ? 'used-up' : usage && isInReserve(usage, reservePercent) ? 'in-reserve' : 'ample';
    if (!wasHolding) this.pause(FIRST_PAUSE);
    if (before === 'ample' && this.state !== 'ample') onLow?.(this.problem());
  }

  /** Rejects a call that must wait. Now and then it first asks whether calls have freed up. */
  async admit(): Promise<void> {
    if (this.isHolding() && Date.now() >= this.probeAt) {
      this.pause(Math.min(this.pauseMs * 2, LONGEST_PAUSE));
      this.probing = this.probe().catch(() => undefined);
    }
    if (this.isHolding()) await this.probing;
    if (!this.isHolding()) return;
    const error = new ProviderError('Salesforce', 'passing', this.problem(), 'REQUEST_LIMIT_EXCEEDED');
    error.fault.retryAfterMs = Math.max(this.probeAt - Date.now(), SECOND);
    throw error;
  }

  private isHolding(): boolean {
    return this.state === 'used-up' || (this.state === 'in-reserve' && this.settings.sparesReserve === true);
  }

  private pause(ms: number): void {
    this.pauseMs = ms;
    this.probeAt = Date.now() + ms;
  }

  private problem(): string {
    return this.state === 'used-up'
      ? "The org's daily API quota is used up. Calls to Salesforce wait until it frees up."
      : "The org's daily API quota is down to SF_QUOTA_RESERVE_PERCENT. Runs go on, and uncached reads wait until it frees up.";
  }
}
