import { setHandler } from '@temporalio/workflow';
import { CLOSED_STATUSES } from '../../domain/orders/order.ts';
import { approve, type Approval } from '../messages.ts';
import { currentRun } from '../runtime/manner.ts';

/** The reasons to read the Order again. Any number of them has the effect of one. */
export class Hints {
  /** Whether staff are said to have closed the Order since it was last read. */
  saysClosed = false;
  private readonly run = currentRun();

  constructor(private issuedAt?: number) {
    setHandler(approve, (approval) => this.receive(approval), {
      description: 'Read the Order again, and fulfil it if Salesforce shows it approved. Takes no input.',
    });
  }

  /** When the newest unread approval or `retry` was issued. */
  get newest(): number | undefined {
    const { retriedAt } = this.run;
    return retriedAt === undefined ? this.issuedAt : Math.max(retriedAt, this.issuedAt ?? 0);
  }

  anySince(instant: number): boolean {
    return this.newest !== undefined && this.newest >= instant;
  }

  add(issuedAt: number): void {
    this.issuedAt = Math.max(issuedAt, this.issuedAt ?? 0);
  }

  /** Call this just before reading the Order: the reading answers every hint so far. */
  take(): number | undefined {
    const { newest } = this;
    this.issuedAt = this.run.retriedAt = undefined;
    this.saysClosed = false;
    return newest;
  }

  private receive(approval?: Approval | null): void {
    const issuedAt = approval?.issuedAt === undefined ? Date.now() : Date.parse(approval.issuedAt);
    if (Number.isNaN(issuedAt))
      return this.run.note('An `approve` was ignored: `issuedAt` must be an ISO 8601 time.');
    this.add(issuedAt);
    if (!CLOSED_STATUSES.includes(approval?.status ?? '')) return;
    this.saysClosed = true;
    this.run.nudges++;
  }
}
