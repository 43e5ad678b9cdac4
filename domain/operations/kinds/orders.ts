import { isLive, type Service } from '../../billing.ts';
import { CLOSED_STATUSES } from '../../orders/order.ts';
import { DAY, tokyoDate } from '../../time.ts';
import { servicesOfOrder, type CustomerFacts, type ListedOrder } from '../facts.ts';
import type { Disagreement } from '../records.ts';
import type { Kind } from './kind.ts';

const idsOf = (services: Service[]): string => services.map(({ id }) => id).join(', ');

const isActivatedBy = ({ activationStatus, whmcsOrderId }: ListedOrder, { orderId }: Service): boolean =>
  activationStatus === 'Activated' && orderId === whmcsOrderId;

/** Checks each Activated Order against the services of its WHMCS order. `problem` returns what is wrong. */
const eachActivated =
  (problem: (order: ListedOrder, services: Service[], facts: CustomerFacts) => string | false) =>
  (facts: CustomerFacts): Disagreement[] =>
    facts.orders
      .filter(({ activationStatus }) => activationStatus === 'Activated')
      // With neither, it is from before Kaitsu.
      .filter(({ whmcsOrderId, lastProvisioningAt }) => whmcsOrderId ?? lastProvisioningAt)
      .flatMap((order) => {
        const services = servicesOfOrder(order, facts).filter((service) => isActivatedBy(order, service));
        const detail = problem(order, services, facts);
        return detail ? [{ records: { sfOrderId: order.id, whmcsOrderId: order.whmcsOrderId }, detail }] : [];
      });

const abandonedOrders = (facts: CustomerFacts): Disagreement[] =>
  facts.orders
    .filter(({ activationStatus }) => activationStatus === 'Activating')
    .map((order) => {
      const services = servicesOfOrder(order, facts).filter(isLive);
      const line = facts.ownerships.find(({ sfOrderId, endReason }) => sfOrderId === order.id && !endReason);
      const sentences = [
        'Salesforce shows the Order as Activating, but no run is open.',
        services.length > 0 && `It has made these WHMCS services: ${idsOf(services)}.`,
        line && `It holds the number ${line.msisdn}.`,
      ];
      return { records: { sfOrderId: order.id }, detail: sentences.filter(Boolean).join(' ') };
    });

const strayOrders = (facts: CustomerFacts): Disagreement[] =>
  facts.orders
    .filter(({ activationStatus }) => activationStatus !== 'Activating')
    .flatMap((order) => {
      const strays = servicesOfOrder(order, facts).filter(
        (each) => isLive(each) && !isActivatedBy(order, each),
      );
      return [...new Set(strays.map(({ orderId }) => orderId))].map((whmcsOrderId) => ({
        records: { sfOrderId: order.id, whmcsOrderId },
        detail: `WHMCS order ${whmcsOrderId} is live, but is not the one that Salesforce shows as activated. Its services are: ${idsOf(strays.filter(({ orderId }) => orderId === whmcsOrderId))}.`,
      }));
    });

const REVIEW_PATIENCE = 30 * DAY;

const unreviewedOrders = ({ orders }: CustomerFacts): Disagreement[] =>
  orders
    .filter(({ status, activationStatus }) => status === 'Pending Review' && activationStatus !== 'Activated')
    .filter(({ createdAt }) => Date.now() - Date.parse(createdAt) >= REVIEW_PATIENCE)
    .map(({ id, createdAt }) => ({
      records: { sfOrderId: id },
      detail: `The Order was placed on ${tokyoDate(Date.parse(createdAt))}, and the customer is still waiting for its review.`,
    }));

export const ORDER_KINDS = {
  'order-unreviewed': {
    title: 'Nobody has reviewed an Order in 30 days',
    advice: 'Set its Status to Approved or Rejected. The customer is mailed either way.',
    check: unreviewedOrders,
  },
  'order-abandoned': {
    title: 'An Order has stopped halfway',
    advice:
      'Set its Status to Reactivate, which finishes it. To give it up, end what it has made, and set its Activation Status to Failed.',
    check: abandonedOrders,
  },
  'order-stray': {
    title: 'A stray WHMCS order is live',
    advice: 'Cancel that WHMCS order, its services and its invoice.',
    check: strayOrders,
  },
  'order-unbilled': {
    title: 'An activated Order is missing from WHMCS',
    advice:
      "If the customer is served, bill them with a WHMCS order and put its id on the Order. If not, set the Order's Status to Cancelled.",
    // The line of a SIM Order has checks of its own, which follow it to any service.
    check: eachActivated(
      ({ id, status }, services, { ownerships }) =>
        services.length === 0 &&
        !CLOSED_STATUSES.includes(status) &&
        !ownerships.some(({ sfOrderId }) => sfOrderId === id) &&
        'Salesforce shows the Order as Activated, but WHMCS has no service of it.',
    ),
  },
  'order-pending': {
    title: 'An activated Order is Pending in WHMCS',
    advice: 'Accept the WHMCS order, or make each of those services Active.',
    check: eachActivated((_, services) => {
      const pending = services.filter(({ status }) => status === 'Pending');
      return (
        pending.length > 0 &&
        `Salesforce shows the Order as Activated, but these WHMCS services are Pending: ${idsOf(pending)}.`
      );
    }),
  },
  'order-closed': {
    title: 'A closed Order is billed',
    advice:
      "End its services in WHMCS or, if the customer keeps them, set the Order's Status back to Approved.",
    check: eachActivated(
      ({ status }, services) =>
        CLOSED_STATUSES.includes(status) &&
        services.some(isLive) &&
        `The Order is ${status}, but these WHMCS services are billed: ${idsOf(services.filter(isLive))}.`,
    ),
  },
} satisfies Record<string, Kind>;
