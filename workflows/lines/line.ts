import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { condition, continueAsNew, executeChild, sleep } from '@temporalio/workflow';
import type { Operation, OperationKind } from '../../domain/lines/operation.ts';
import { isIdle, statusOfAgenda, type Agenda } from '../../domain/lines/turns.ts';
import { MINUTE } from '../../domain/time.ts';
import { currentRun, finishBackgroundWork, historyIsLong, supervise } from '../runtime/index.ts';
import { Inbox } from './inbox.ts';
import { operationRunOptions } from './options.ts';
import { portal } from './steps.ts';

// By name, since each of them starts or wakes this workflow when it ends.
const WORKFLOWS: Record<OperationKind, string> = {
  'top-up': 'topUpLine',
  'change-plan': 'changeLinePlan',
  features: 'changeLineFeatures',
  'reissue-esim': 'reissueEsim',
  cancel: 'cancelLine',
  terminate: 'terminateLine',
};

/**
 * Orders the changes to one line, and ends when none is left. Each change has a run of its own.
 * Postgres holds the queue, so resetting or terminating this run loses and repeats nothing.
 */
export function mobileLine(serviceId: number, unrecorded: Operation[] = []): Promise<void> {
  return supervise('critical', async () => {
    const inbox = new Inbox(serviceId, unrecorded);
    const children = new Set<string>();
    for (;;) {
      const agenda = await portal.takeTurn(serviceId, inbox.take(), Date.now());
      for (const operation of agenda.running) keepRunning(operation, children, inbox);

      if (!isIdle(agenda)) await waitForNews(agenda, inbox);
      if (isIdle(agenda) || historyIsLong()) await finishBackgroundWork();
      // No await follows these checks, so no signal is lost between them and the run's end.
      if (isIdle(agenda) && !inbox.hasNews) return;
      if (historyIsLong()) return continueAsNew<typeof mobileLine>(serviceId, inbox.operations);
    }
  });
}

async function waitForNews(agenda: Agenda, inbox: Inbox): Promise<void> {
  currentRun().show(statusOfAgenda(agenda));
  if (inbox.hasNews) return;
  if (agenda.wakeAt === undefined) return condition(() => inbox.hasNews);
  await condition(() => inbox.hasNews, Math.max(agenda.wakeAt - Date.now(), 1), {
    summary: 'Wait for the next change',
  });
}

/** If a child stops short of its operation's end, the next turn starts another. */
function keepRunning(operation: Operation, children: Set<string>, inbox: Inbox): void {
  if (children.has(operation.id)) return;
  children.add(operation.id);
  void runChild(operation)
    .catch(() => undefined)
    .then(() => {
      children.delete(operation.id);
      inbox.wake();
    });
}

async function runChild(operation: Operation): Promise<void> {
  await executeChild(WORKFLOWS[operation.kind], operationRunOptions(operation)).catch(
    async (error: unknown) => {
      // An earlier run of this line started it. It sends `wake` when it ends, unless it is terminated.
      if (error instanceof WorkflowExecutionAlreadyStartedError)
        await sleep(10 * MINUTE, { summary: "Wait before checking on the operation's run" });
    },
  );
}
