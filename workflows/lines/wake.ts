import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { getExternalWorkflowHandle, isCancellation, startChild } from '@temporalio/workflow';
import { lineWorkflowId, type Subscription } from '../../domain/lines/operation.ts';
import { mobileLine } from './line.ts';
import { wake } from './messages.ts';
import { lineRunOptions } from './options.ts';

/** False if a run is open already. */
const startLine = (subscription: Subscription): Promise<boolean> =>
  startChild(mobileLine, {
    ...lineRunOptions(subscription),
    parentClosePolicy: 'ABANDON',
    cancellationType: 'ABANDON',
  }).then(
    () => true,
    (error: unknown) => {
      if (error instanceof WorkflowExecutionAlreadyStartedError) return false;
      throw error;
    },
  );

/** False if no run is open. */
const signalLine = ({ serviceId }: Subscription): Promise<boolean> =>
  getExternalWorkflowHandle(lineWorkflowId(serviceId))
    .signal(wake)
    .then(
      () => true,
      (error: unknown) => {
        if (isCancellation(error)) throw error;
        return false;
      },
    );

/** Signal-with-start, which a workflow has to do in two steps. */
export async function wakeLine(subscription: Subscription): Promise<void> {
  while (!(await signalLine(subscription)) && !(await startLine(subscription)));
}
