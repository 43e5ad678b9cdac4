import type { OrderTraces } from '../../domain/operations/drift.ts';
import { attemptKey, orderDomain, processIds, workflowIds } from '../../domain/ids.ts';
import type { OrderProgress } from '../../domain/orders/order.ts';
import { DAY } from '../../domain/time.ts';
import type { Dependencies } from '../dependencies.ts';

const RECENT = 3 * DAY;

/** One at a time, so that a batch asks no more of a provider than a single step does. */
async function inTurn<T, Result>(items: T[], read: (item: T) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await read(item));
  return results;
}

export function recentOrderActivities({ salesforce, runs }: Dependencies<'salesforce'>) {
  /** A run that is at work, or has said that it is stuck halfway, accounts for what it has made so far. */
  const isInHand = async ({ id, activationStatus }: OrderProgress): Promise<boolean> =>
    activationStatus === 'Activating' && (await runs.openStage(workflowIds.order(id))) !== undefined;

  async function atRest(orders: OrderProgress[]): Promise<OrderProgress[]> {
    const inHand = await inTurn(orders, isInHand);
    return orders.filter((_, index) => !inHand[index]);
  }

  const listRecent = (): Promise<OrderProgress[]> =>
    salesforce.listProvisionedSince(new Date(Date.now() - RECENT));

  return {
    listRecentOrders: async (): Promise<OrderProgress[]> => atRest(await listRecent()),

    rereadOrders: async (sfOrderIds: string[]): Promise<OrderProgress[]> =>
      atRest((await listRecent()).filter(({ id }) => sfOrderIds.includes(id))),
  };
}

export function serviceTraceActivities({ whmcs, store }: Dependencies<'whmcs'>) {
  async function servicesOf(sfOrderId: string): Promise<OrderTraces['services']> {
    const { attempt } = await store.processes.standing(processIds.order(sfOrderId));
    const traces: OrderTraces['services'] = [];
    for (let generation = 1; generation <= attempt.generation; generation++) {
      const domain = orderDomain({ ...attempt, generation });
      const services = (await whmcs.listServices({ domain })).filter((service) => service.domain === domain);
      traces.push(...services.map(({ orderId, status }) => ({ orderId, status })));
    }
    return traces;
  }

  return {
    traceServices: (sfOrderIds: string[]): Promise<OrderTraces['services'][]> =>
      inTurn(sfOrderIds, servicesOf),
  };
}

export function lineTraceActivities({ freebit, store }: Dependencies<'freebit'>) {
  async function lineOf(sfOrderId: string): Promise<OrderTraces['line']> {
    const { attempt } = await store.processes.standing(processIds.order(sfOrderId));
    const msisdn = (await store.ledger.find(`${attemptKey(attempt)}.line`))?.result;
    if (typeof msisdn !== 'string') return 'not-requested';
    return (await freebit.findLine(msisdn))?.state ?? 'not-found';
  }

  return {
    traceLines: (sfOrderIds: string[]): Promise<OrderTraces['line'][]> => inTurn(sfOrderIds, lineOf),
  };
}

export type RecentOrderActivities = ReturnType<typeof recentOrderActivities>;
export type ServiceTraceActivities = ReturnType<typeof serviceTraceActivities>;
export type LineTraceActivities = ReturnType<typeof lineTraceActivities>;
