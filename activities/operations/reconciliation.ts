import { findDrift, type Drift, type OrderTraces } from '../../domain/drift.ts';
import { attemptKey, orderDomain, processIds, workflowIds } from '../../domain/ids.ts';
import type { OrderProgress } from '../../domain/order.ts';
import { DAY } from '../../domain/time.ts';
import type { Dependencies } from '../dependencies.ts';

const RECENT = 3 * DAY;

export function recentOrderActivities({ salesforce }: Dependencies) {
  return {
    listRecentOrders: (): Promise<OrderProgress[]> =>
      salesforce.listProvisionedSince(new Date(Date.now() - RECENT)),
  };
}

export function driftActivities({ salesforce, whmcs, freebit, store, runs }: Dependencies) {
  async function tracesOf(sfOrderId: string): Promise<OrderTraces> {
    const { attempt } = await store.processes.standing(processIds.order(sfOrderId));
    const services: OrderTraces['services'] = [];
    for (let generation = 1; generation <= attempt.generation; generation++) {
      const domain = orderDomain({ ...attempt, generation });
      services.push(...(await whmcs.listServices({ domain })).filter((service) => service.domain === domain));
    }
    const msisdn = (await store.ledger.find(`${attemptKey(attempt)}.line`))?.result;
    return {
      services,
      line: typeof msisdn === 'string' ? ((await freebit.findLine(msisdn)) ?? 'not-found') : undefined,
    };
  }

  /** A run that is at work, or has said that it is stuck halfway, accounts for what it has made so far. */
  async function isInHand(order: OrderProgress): Promise<boolean> {
    return (
      order.activationStatus === 'Activating' &&
      (await runs.openStage(workflowIds.order(order.id))) !== undefined
    );
  }

  async function problemsOf(order: OrderProgress | undefined): Promise<string[]> {
    return !order || (await isInHand(order)) ? [] : findDrift(order, await tracesOf(order.id));
  }

  return {
    async compareOrders(orders: OrderProgress[]): Promise<Drift[]> {
      const drift: Drift[] = [];
      for (const order of orders) {
        if ((await problemsOf(order)).length === 0) continue;
        // The Order may have moved on since it was listed.
        const problems = await problemsOf(await salesforce.findOrder(order.id));
        drift.push(...problems.map((problem) => ({ sfOrderId: order.id, problem })));
      }
      return drift;
    },
  };
}

export type RecentOrderActivities = ReturnType<typeof recentOrderActivities>;
export type DriftActivities = ReturnType<typeof driftActivities>;
