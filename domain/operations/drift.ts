// Only workflows/operations/earlier-comparison.ts uses this. The audit's checks are in kinds/.
import { isLive, type Service } from '../billing.ts';
import type { Line } from '../lines/line.ts';
import { CLOSED_STATUSES, type OrderProgress } from '../orders/order.ts';

export interface Drift {
  sfOrderId: string;
  problem: string;
}

/** What the other systems hold for an Order that has no open run. */
export interface OrderTraces {
  /** Of every attempt, undone ones included. */
  services: Pick<Service, 'orderId' | 'status'>[];
  line: Line['state'] | 'not-requested' | 'not-found';
}

/** Where Salesforce, WHMCS and Freebit disagree about an Order. */
export function findDrift(order: OrderProgress, { services, line }: OrderTraces): string[] {
  const isActivated = order.activationStatus === 'Activated';
  const own = services.filter(({ orderId }) => isActivated && orderId === order.whmcsOrderId);
  const strays = new Set(
    services.filter((service) => isLive(service) && !own.includes(service)).map(({ orderId }) => orderId),
  );
  const isBilled = own.some(isLive);
  const lineLives = !['not-requested', 'not-found', 'cancelled'].includes(line);
  const problems = [
    ...[...strays].map(
      (orderId) => `WHMCS order ${orderId} is live, but is not the one that Salesforce shows as activated`,
    ),
    order.activationStatus === 'Activating' && 'Salesforce shows Activating, but no run is open',
    isActivated && own.length === 0 && 'Salesforce shows Activated, but WHMCS has no such order',
    own.some(({ status }) => status === 'Pending') &&
      'Salesforce shows Activated, but a service is Pending in WHMCS',
    isBilled && CLOSED_STATUSES.includes(order.status) && `The Order is ${order.status}, but is being billed`,
    lineLives && !isBilled && 'Its line is live at Freebit, but is not being billed',
    line === 'not-found' && isBilled && 'It is being billed, but Freebit does not know its line',
  ];
  return problems.filter((problem) => problem !== false);
}
