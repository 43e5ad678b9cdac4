import { workflowIds } from '../../domain/ids.ts';
import { PRIORITIES, TASK_QUEUES } from '../../domain/queues.ts';
import { SEARCH_ATTRIBUTES } from '../messages.ts';

/** How an order's run is started, by whoever gets there first. */
export function orderRunOptions(sfOrderId: string, sfAccountId?: string) {
  const account = sfAccountId ? [{ key: SEARCH_ATTRIBUTES.sfAccountId, value: sfAccountId }] : [];
  return {
    workflowId: workflowIds.order(sfOrderId),
    args: [sfOrderId] as [string],
    taskQueue: TASK_QUEUES.workflows,
    priority: PRIORITIES.background,
    staticSummary: `Fulfil Salesforce Order ${sfOrderId}`,
    typedSearchAttributes: [{ key: SEARCH_ATTRIBUTES.sfOrderId, value: sfOrderId }, ...account],
  };
}
