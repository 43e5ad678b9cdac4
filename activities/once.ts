import { log } from '@temporalio/activity';
import { FaultError, Refusal, type Resolution } from '../domain/faults.ts';
import { tokyoTime } from '../domain/time.ts';
import type { Store } from '../store/index.ts';
import type { Claim, Entry } from '../store/ledger.ts';

/** A write to a provider: its key, how to send it, and how to look for it. */
export interface Write<T> extends Claim {
  /** Makes one write, as its last call. An error of any kind but `unknown` must mean that nothing happened. */
  send: () => Promise<T>;
  /** Finds the write's result at the provider, by the key that travelled in it. */
  look?: () => Promise<T | undefined>;
  /**
   * What follows a send that got no answer and cannot be found:
   * - `settle`, the default: wait until it can no longer land, look again, and then send again;
   * - `resend`: send again at once, because a second one does no harm;
   * - `ask-operator`: never send again without a `resolve`.
   */
  whenUnsure?: 'settle' | 'resend' | 'ask-operator';
  /**
   * A cheap call, made before each send, that fails if the provider is down. A write that asks an operator needs one,
   * unless a live read comes just before it: sent into an outage, every such write would need its own answer.
   */
  probe?: () => Promise<unknown>;
  /** What the provider will ask an operator for, such as `invoice 12`. It reaches the logs, so mask what is personal. */
  about?: string;
  /** The result, when an operator says that the write happened. Undefined has them asked again. */
  confirmed?: (resolution: Resolution) => T | undefined | Promise<T | undefined>;
  needsMsisdn?: boolean;
}

/** A write with no result. */
export interface Change extends Omit<Write<void>, 'look' | 'confirmed'> {
  hasHappened?: () => Promise<boolean>;
}

const tryAgain = (detail: string, retryAfterMs: number): FaultError =>
  new FaultError({ kind: 'unknown', code: 'OUTCOME_UNKNOWN', detail, retryAfterMs });

/** The one mechanism by which a write happens once, at a provider that has no idempotency key. */
export class Once {
  constructor(
    private readonly store: Pick<Store, 'ledger' | 'processes'>,
    private readonly settleMs: number,
  ) {}

  async write<T>(write: Write<T>): Promise<T> {
    const { ledger } = this.store;
    if (write.probe && (await this.isUnsent(write.key))) await write.probe();
    // A first claim sends at once, so the usual path costs no look-up.
    const first = await ledger.claim(write);
    if (first) return this.send(write, first);

    const entry = await ledger.find(write.key);
    if (entry && entry.state !== 'void') {
      const found = await this.find(write, entry);
      if (found !== undefined) return found;
      if (entry.state === 'confirmed') {
        await ledger.recordFailure(
          entry,
          'held',
          'The provider does not bear out the last resolve. Check what was sent.',
        );
        throw tryAgain('The answer did not fit.', 100);
      }
      if (entry.state === 'held' || write.whenUnsure === 'ask-operator') throw unresolved(write, entry);
      if (write.whenUnsure !== 'resend') this.waitOut(entry);
      await write.probe?.();
      const next = await ledger.claim(write, entry.send);
      if (next) return this.send(write, next);
    }
    if (write.attempt && !(await this.store.processes.isOpen(write.attempt)))
      throw new Refusal('ATTEMPT_SUPERSEDED');
    throw tryAgain('Another attempt is making this write.', 500);
  }

  async change({ send, hasHappened, ...change }: Change): Promise<void> {
    await this.write({
      ...change,
      send: () => send().then(() => true),
      look: hasHappened && (async () => (await hasHappened()) || undefined),
      confirmed: () => true,
    });
  }

  /** Whether no send of a write can have reached the provider. */
  async isUnsent(key: string): Promise<boolean> {
    const entry = await this.store.ledger.find(key);
    return !entry || entry.state === 'void';
  }

  /** What a write made, for its undo. It waits out a send that may still land, and never sends. */
  async findForUndo<T>(write: Pick<Write<T>, 'key' | 'look'>): Promise<T | undefined> {
    const entry = await this.store.ledger.find(write.key);
    if (!entry || (entry.state === 'void' && entry.send === 1)) return undefined;
    const found = await this.find(write, entry);
    if (found === undefined && entry.state !== 'void') this.waitOut(entry);
    return found;
  }

  /** Waits out the other unsettled writes under `prefix`, one of which could land later and overwrite `key`. */
  async waitForOthers(prefix: string, key: string): Promise<void> {
    for (const entry of await this.store.ledger.unsettled(prefix)) {
      if (entry.key !== key) this.waitOut(entry);
    }
  }

  private async send<T>(write: Write<T>, send: number): Promise<T> {
    const { key } = write;
    let result: T;
    try {
      result = await write.send();
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      const { kind, detail } = error.fault;
      const state = kind === 'unknown' ? 'sent' : kind === 'unresolved' ? 'held' : 'void';
      await this.store.ledger.recordFailure({ key, send }, state, detail);
      throw state === 'held' ? tryAgain(detail, 100) : error;
    }
    // The answer is worth more than the record of it: an unsettled claim only costs a later look.
    await this.store.ledger.recordDone(key, result).catch((error: unknown) => {
      log.warn('Could not settle a claim', { key, error });
    });
    return result;
  }

  private async find<T>(write: Pick<Write<T>, 'look' | 'confirmed'>, entry: Entry): Promise<T | undefined> {
    if (entry.state === 'done') return entry.result as T;
    const found =
      entry.state === 'confirmed'
        ? await write.confirmed?.(entry.result as Resolution)
        : await write.look?.();
    if (found !== undefined) await this.store.ledger.recordDone(entry.key, found);
    return found;
  }

  private waitOut({ ageMs, doubt }: Entry): void {
    if (ageMs >= this.settleMs) return;
    const detail = `${doubt ?? 'A write got no answer'}. Waiting until it can no longer land.`;
    throw tryAgain(detail, Math.ceil(this.settleMs - ageMs));
  }
}

function unresolved(
  { needsMsisdn, about }: Pick<Write<unknown>, 'needsMsisdn' | 'about'>,
  { key, send, doubt, sentAt }: Entry,
): FaultError {
  const sent = `Sent at ${tokyoTime(sentAt)}${about ? `, for ${about}` : ''}.`;
  return new FaultError({
    kind: 'unresolved',
    code: 'OUTCOME_UNKNOWN',
    detail: `${sent} ${doubt ?? 'The worker stopped while this write was on its way.'}`,
    unresolved: { key, send, needsMsisdn },
  });
}
