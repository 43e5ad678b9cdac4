// Holds the services of a WHMCS order against the items and options that were sent.
import { isLive, type ProductOption, type Service } from '../billing.ts';
import { Refusal } from '../faults.ts';
import type { BillableItem, Billing } from '../orders/order.ts';
import type { OrderLine } from './order-check.ts';

export const incomplete = (problem: string): Refusal =>
  new Refusal('WHMCS_ORDER_INCOMPLETE', { detail: `The WHMCS order ${problem}.` });

/** WHMCS may skip a line that it dislikes, and promises no order, so those of one product are paired by price. */
export function pairLines(items: BillableItem[], services: Service[]): OrderLine[] {
  const unmatched = services
    .filter(isLive)
    .sort((a, b) => a.firstPaymentSen - b.firstPaymentSen || a.id - b.id);
  const units = items.flatMap((item) => Array<BillableItem>(item.quantity).fill(item));
  const lines = units
    .sort((a, b) => a.price - b.price)
    .map((item) => {
      const service = unmatched.find(({ productId }) => productId === item.whmcsProductId);
      if (!service) throw incomplete(`lacks a line for product ${item.whmcsProductId}`);
      unmatched.splice(unmatched.indexOf(service), 1);
      return { item, service };
    });
  if (unmatched.length > 0) throw incomplete('has lines that the Order has not');
  return lines;
}

/** The first service of each item. */
export const serviceIdsOf = (lines: OrderLine[]): Billing['serviceIds'] =>
  Object.fromEntries([...lines].reverse().map(({ item, service }) => [item.id, service.id]));

/** A config option that a service does not hold as it was sent. */
export interface OptionDifference {
  service: Service;
  optionId: number;
  sent: string;
  /** Absent if the product has no such option. */
  stored?: Service['options'][number];
  offered?: ProductOption;
}

function isAsSent({ sent, stored, offered }: OptionDifference): boolean {
  if (!stored) return false;
  if (stored.type === 'quantity') return Number(stored.value) === Number(sent);
  if (stored.type === 'yesno') return Boolean(Number(stored.value)) === Boolean(Number(sent));
  // A choice is sent by its id and shown by its name, which may be written `key|Label`.
  const name = offered?.choices.find(({ id }) => String(id) === sent)?.name;
  return !offered || [sent, name, ...(name?.split('|') ?? [])].includes(stored.value);
}

export const optionDifferences = (lines: OrderLine[], options: ProductOption[]): OptionDifference[] =>
  lines
    .flatMap(({ item, service }) =>
      Object.entries(item.configOptions).map(([key, value]) => ({
        service,
        optionId: Number(key),
        sent: String(value),
        stored: service.options.find(({ id }) => id === Number(key)),
        offered: options.find(({ productId, id }) => productId === service.productId && id === Number(key)),
      })),
    )
    .filter((option) => !isAsSent(option));

export const describeOption = ({ service, optionId, sent, stored }: OptionDifference): string =>
  `holds ${stored ? `"${stored.value}"` : 'nothing'} for option ${optionId} of ${service.productName}, where ${sent} was sent`;
