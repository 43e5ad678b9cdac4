import type { OrderTraces } from '../../domain/operations/drift.ts';
import type { OrderProgress } from '../../domain/orders/order.ts';

/** The steps of the comparison that the audit replaced. */
export interface EarlierComparisonActivities {
  listRecentOrders: () => Promise<OrderProgress[]>;
  rereadOrders: (sfOrderIds: string[]) => Promise<OrderProgress[]>;
  traceServices: (sfOrderIds: string[]) => Promise<OrderTraces['services'][]>;
  listEndedServices: () => Promise<{ serviceId: number }[]>;
  traceLines: (sfOrderIds: string[]) => Promise<OrderTraces['line'][]>;
  keepLiving: (services: { serviceId: number }[]) => Promise<{ serviceId: number }[]>;
}

/** A run that is still open gets an empty answer to each, which ends its comparison. It then goes on as an audit. */
export const earlierComparisonSteps =
  (...names: (keyof EarlierComparisonActivities)[]) =>
  (): object =>
    Object.fromEntries(names.map((name) => [name, () => Promise.resolve([])]));
