import {
  lineWorkflowId,
  OPERATION_NAMES,
  operationKey,
  type Operation,
  type Subscription,
} from '../../domain/lines/operation.ts';
import { PRIORITIES, TASK_QUEUES } from '../../domain/queues.ts';
import { SEARCH_ATTRIBUTES } from '../messages.ts';

/** What every run that concerns a line is started with. */
export const aboutLine = (sfAccountId: string | undefined) => ({
  taskQueue: TASK_QUEUES.workflows,
  priority: PRIORITIES.background,
  typedSearchAttributes: sfAccountId ? [{ key: SEARCH_ATTRIBUTES.sfAccountId, value: sfAccountId }] : [],
});

/** How a line's own run is started, by whoever gets there first. */
export const lineRunOptions = ({ serviceId, sfAccountId }: Subscription) => ({
  ...aboutLine(sfAccountId),
  workflowId: lineWorkflowId(serviceId),
  args: [serviceId] as [number],
  staticSummary: `Order the changes to the line of WHMCS service ${serviceId}`,
});

/** An operation's run outlives the line's run that starts it. */
export const operationRunOptions = (operation: Operation) => ({
  ...aboutLine(operation.subscription.sfAccountId),
  workflowId: operationKey(operation),
  args: [operation],
  staticSummary: `${OPERATION_NAMES[operation.kind]} for WHMCS service ${operation.subscription.serviceId}`,
  memo: operation.requestId ? { requestId: operation.requestId } : {},
  parentClosePolicy: 'ABANDON' as const,
  cancellationType: 'ABANDON' as const,
});
