import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { MINUTE, SECOND } from '../domain/time.ts';
import { failedWith, REASONS, type EventBus } from '../providers/salesforce/events/index.ts';
import type { Store } from '../store/index.ts';
import { AFTER_LOST_EVENTS, consequencesOf, type Consequences } from './consequences.ts';

export interface FollowerParts {
  bus: EventBus;
  checkpoints: Store['eventCheckpoints'];
  /** Who holds the lease. Nobody else's checkpoint is saved. */
  holder: string;
  act: (consequences: Consequences[]) => Promise<void>;
  onFailure: (error: unknown) => void;
  logger: Logger;
  signal: AbortSignal;
}

type Save = (replayId: Uint8Array, lastEventAt?: Date) => Promise<void>;

const ALLOWANCE_PAUSE = 10 * MINUTE;

const backoff = (failures: number): number => Math.min(250 * 2 ** failures, 30 * SECOND);

/** Follows one topic until it is told to stop, whatever fails on the way. */
export class Follower {
  state: 'starting' | 'well' | 'unwell' = 'starting';
  private failures = 0;

  constructor(
    private readonly topic: string,
    private readonly parts: FollowerParts,
  ) {}

  async run(): Promise<void> {
    while (!this.parts.signal.aborted) await this.follow().catch((error: unknown) => this.recoverFrom(error));
  }

  private async follow(): Promise<void> {
    const { bus, checkpoints, holder } = this.parts;
    const stream = { orgId: await bus.orgId(), topic: this.topic };
    const save: Save = (replayId, lastEventAt) => checkpoints.save(stream, replayId, holder, lastEventAt);

    const saved = await checkpoints.find(stream);
    try {
      if (saved) await this.consume(saved, save);
    } catch (error) {
      if (!failedWith(error, REASONS.replayIdExpired)) throw error;
      this.parts.logger.warn({ topic: this.topic }, 'The replay id has expired, so events may be lost');
    }
    await this.consume(undefined, save);
  }

  /** With no replay id, what happened before the oldest event is unknown, and is made up for first. */
  private async consume(after: Uint8Array | undefined, save: Save): Promise<void> {
    const { bus, act, logger, signal } = this.parts;
    const owed = after ? [] : [AFTER_LOST_EVENTS];
    for await (const { events, replayId } of bus.subscribe(this.topic, after, signal)) {
      for (const event of events)
        if (event.is === 'undecodable')
          logger.error({ topic: this.topic, problem: event.problem }, 'Skipped an undecodable event');
      const consequences = [...owed.splice(0), ...events.map(consequencesOf)];
      await this.insist(() => act(consequences));
      if (replayId) {
        await save(replayId, events.length > 0 ? new Date() : undefined);
        this.failures = 0;
      }
      this.state = 'well';
    }
  }

  /** Tries again in place, since each delivery of an event counts against the org's daily allowance. */
  private async insist(work: () => Promise<void>): Promise<void> {
    for (;;) {
      this.parts.signal.throwIfAborted();
      try {
        return await work();
      } catch (error) {
        await this.recoverFrom(error);
      }
    }
  }

  private async recoverFrom(error: unknown): Promise<void> {
    const { onFailure, logger, signal } = this.parts;
    this.state = 'unwell';
    if (signal.aborted) return;
    const pauseMs = failedWith(error, REASONS.allowanceUsed) ? ALLOWANCE_PAUSE : backoff(this.failures++);
    logger.warn({ topic: this.topic, error, pauseMs }, 'Events are held up; trying again');
    onFailure(error);
    await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
  }
}
