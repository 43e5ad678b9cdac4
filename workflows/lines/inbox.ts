import { setHandler } from '@temporalio/workflow';
import type { Operation } from '../../domain/lines/operation.ts';
import { currentRun } from '../runtime/index.ts';
import { enqueue, wake } from './messages.ts';

const RECORDED_PER_TURN = 100;

/** What has reached a line since its last turn. A `wake` counts as a `retry`, and the reverse. */
export class Inbox {
  private readonly run = currentRun();
  private retriesSeen = this.run.retryRequests;

  constructor(
    serviceId: number,
    readonly operations: Operation[],
  ) {
    const onEnqueue = (operation?: Partial<Operation> | null): void => {
      if (operation?.subscription?.serviceId === serviceId) operations.push(operation as Operation);
      else this.run.ignoreSignal('An `enqueue` was ignored: only the API sends it.');
    };
    setHandler(enqueue, onEnqueue, { description: 'Used by the API to add a change.' });
    setHandler(wake, () => this.wake(), { description: 'Look at the queue again. Takes no input.' });
  }

  get hasNews(): boolean {
    return this.operations.length > 0 || this.run.retryRequests !== this.retriesSeen;
  }

  wake(): void {
    this.run.retryRequests++;
  }

  take(): Operation[] {
    this.retriesSeen = this.run.retryRequests;
    return this.operations.splice(0, RECORDED_PER_TURN);
  }
}
