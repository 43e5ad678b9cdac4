import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { condition, continueAsNew, executeChild, setHandler, sleep } from '@temporalio/workflow';
import type { Agenda } from '../../activities/lines/operations.ts';
import {
  OPERATION_NAMES,
  operationKey,
  type Operation,
  type OperationKind,
} from '../../domain/lines/operation.ts';
import { MINUTE } from '../../domain/time.ts';
import { currentRun } from '../runtime/manner.ts';
import { historyIsLong, supervise, UNATTENDED, untilIdle } from '../runtime/supervise.ts';
import type * as workflows from './index.ts';
import { enqueue, wake } from './messages.ts';
import { aboutLine } from './options.ts';
import { portal } from './steps.ts';

const WORKFLOWS: Record<OperationKind, keyof typeof workflows> = {
  'top-up': 'topUpLine',
  'change-plan': 'changeLinePlan',
  features: 'changeLineFeatures',
  'reissue-esim': 'reissueEsim',
  cancel: 'cancelLine',
  terminate: 'terminateLine',
};

const RECORDED_PER_TURN = 100;

/**
 * Orders the changes to one line, and ends when none is left. Each change has a run of its own.
 * Postgres holds the queue, so resetting or terminating this run loses and repeats nothing.
 */
export function mobileLine(serviceId: number, unrecorded: Operation[] = []): Promise<void> {
  return supervise(UNATTENDED, async () => {
    const desk = new Desk(serviceId, unrecorded);
    for (;;) {
      const agenda = await portal.takeTurn(serviceId, desk.takeArrivals(), Date.now());
      agenda.running.forEach((operation) => desk.follow(operation));

      const isFinished = agenda.running.length === 0 && agenda.wakeAt === undefined;
      if (!isFinished) await waitForNews(agenda, desk);
      if (isFinished || historyIsLong()) await untilIdle();
      // No await follows these checks, so no signal is lost between them and the run's end.
      if (isFinished && !desk.hasNews) return;
      if (historyIsLong()) return continueAsNew<typeof mobileLine>(serviceId, desk.arrivals);
    }
  });
}

async function waitForNews({ running, wakeAt }: Agenda, desk: Desk): Promise<void> {
  const next = wakeAt === undefined ? [] : [`The next change is due at ${new Date(wakeAt).toISOString()}.`];
  currentRun().show({
    stage: 'scheduled',
    details: [
      ...running.map((operation) => `Waiting for the run \`${operationKey(operation)}\`.`),
      ...next,
    ].join('\n\n'),
  });
  if (desk.hasNews) return;
  if (wakeAt === undefined) return condition(() => desk.hasNews);
  await condition(() => desk.hasNews, Math.max(wakeAt - Date.now(), 1), {
    summary: 'Wait for the next change',
  });
}

/** What has reached the line since its last turn, and the runs that it is following. */
class Desk {
  private readonly run = currentRun();
  private readonly followed = new Set<string>();
  private nudgesSeen = this.run.nudges;

  constructor(
    serviceId: number,
    readonly arrivals: Operation[],
  ) {
    const onEnqueue = (operation?: Partial<Operation> | null): void => {
      if (operation?.subscription?.serviceId === serviceId) arrivals.push(operation as Operation);
      else this.run.note('An `enqueue` was ignored: only the API sends it.');
    };
    setHandler(enqueue, onEnqueue, { description: 'Used by the API to add a change.' });
    const onWake = (): void => {
      this.run.nudges++;
    };
    setHandler(wake, onWake, {
      description: 'Look at the queue again. Takes no input.',
    });
  }

  get hasNews(): boolean {
    return this.arrivals.length > 0 || this.run.nudges !== this.nudgesSeen;
  }

  takeArrivals(): Operation[] {
    this.nudgesSeen = this.run.nudges;
    return this.arrivals.splice(0, RECORDED_PER_TURN);
  }

  /** Keeps a run going for an operation. If it stops short of the operation's end, the next turn starts another. */
  follow(operation: Operation): void {
    if (this.followed.has(operation.id)) return;
    this.followed.add(operation.id);
    void runOperation(operation)
      .catch(() => undefined)
      .then(() => {
        this.followed.delete(operation.id);
        this.run.nudges++;
      });
  }
}

async function runOperation(operation: Operation): Promise<void> {
  const { kind, subscription, requestId } = operation;
  await executeChild(WORKFLOWS[kind], {
    ...aboutLine(subscription.sfAccountId),
    workflowId: operationKey(operation),
    args: [operation],
    staticSummary: `${OPERATION_NAMES[kind]} for WHMCS service ${subscription.serviceId}`,
    memo: requestId ? { requestId } : {},
    parentClosePolicy: 'ABANDON',
    cancellationType: 'ABANDON',
  }).catch(async (error: unknown) => {
    // An earlier run of this line started it. It sends `wake` when it ends, unless it is terminated.
    if (error instanceof WorkflowExecutionAlreadyStartedError)
      await sleep(10 * MINUTE, { summary: "Wait before checking on the operation's run" });
  });
}
