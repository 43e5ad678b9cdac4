import { patched, setHandler } from '@temporalio/workflow';
import { CLOSED_STATUSES } from '../../domain/orders/order.ts';
import { approve, withdraw, type Approval } from '../messages.ts';
import { bindToRun, currentRun, inBackground, withPolicy } from '../runtime/index.ts';
import { recordAudit } from '../steps.ts';
import { salesforce } from './steps.ts';

/** The `approve` and `retry` signals since the Order was last read. Any number of them has the effect of one. */
export class Approvals {
  /** Whether one says that staff have closed the Order. */
  saysClosed = false;
  /** Whether the customer has closed it, and so needs no mail to say so. */
  isWithdrawn = false;
  private auditedAt?: number;
  private readonly run = currentRun();

  constructor(
    private readonly sfOrderId: string,
    private issuedAt?: number,
  ) {
    setHandler(
      approve,
      bindToRun((approval?: Approval) => this.receive(approval)),
      {
        description: 'Read the Order again, and fulfil it if Salesforce shows it approved. Takes no input.',
      },
    );
  }

  /** When the newest was issued. */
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

  /** Call this just before reading the Order, which answers all of them. Returns `newest`. */
  take(): number | undefined {
    const { newest } = this;
    this.issuedAt = this.run.retriedAt = undefined;
    this.saysClosed = false;
    return newest;
  }

  private receive(approval?: Approval | null): void {
    const issuedAt = approval?.issuedAt === undefined ? Date.now() : Date.parse(approval.issuedAt);
    if (Number.isNaN(issuedAt))
      return this.run.ignoreSignal('An `approve` was ignored: `issuedAt` must be an ISO 8601 time.');
    this.run.acceptSignal();
    this.add(issuedAt);
    // Kaitsu's own senders name themselves, and write their own record.
    if (!approval?.source && patched('audit-operator-approval')) this.audit(issuedAt);
    if (!CLOSED_STATUSES.includes(approval?.status ?? '')) return;
    this.saysClosed = true;
    this.run.retryRequests++;
  }

  /** Signals that arrive together have one time, and so one record. A write for each could outlast the workflow task. */
  private audit(issuedAt: number): void {
    if (issuedAt === this.auditedAt) return;
    this.auditedAt = issuedAt;
    const subject = this.sfOrderId;
    inBackground(() => recordAudit({ id: `operator-${subject}-${issuedAt}`, action: 'approval', subject }));
  }
}

export function acceptWithdrawal(sfOrderId: string, approvals: Approvals): void {
  async function onWithdraw(): Promise<undefined> {
    // The oldest possible approval: it has the Order read again, but cannot restart a failed one.
    let wakeAt = 0;
    await withPolicy('quickUpdate', async () => {
      approvals.isWithdrawn = await salesforce.withdrawOrder(sfOrderId);
      // A new one also ends the wait for a card.
      if (approvals.isWithdrawn) wakeAt = Date.now();
    }).finally(() => approvals.add(wakeAt));
  }
  setHandler(withdraw, bindToRun(onWithdraw), {
    description: 'Used by the API to withdraw an order that waits for its approval, its date or a card.',
  });
}
