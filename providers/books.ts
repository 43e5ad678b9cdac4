// What a settlement needs to know of a client. The API reads the same, to show a change's cost beforehand.
import type { BillingClient, Invoice } from '../domain/billing.ts';
import { isOpen } from '../domain/billing/invoiced-days.ts';
import { addDays } from '../domain/billing/periods.ts';
import type { Books, Taxation } from '../domain/billing/price-change.ts';
import { rateAddedByWhmcs, type Tax } from '../domain/billing/tax.ts';
import { tokyoDate } from '../domain/time.ts';
import type { Whmcs } from './whmcs/index.ts';

/** An invoice can bill two months, and is made two weeks ahead. */
const LOOK_BACK_DAYS = 80;
/** The same reaches this far into the past for a renewal, which bills one month. */
const COMPLETE_DAYS = 35;

/** The invoices that are open, or recent enough to bill a day that is still to be settled. Oldest first. */
export async function readRecentInvoices(whmcs: Whmcs, clientId: number): Promise<Invoice[]> {
  const since = addDays(tokyoDate(Date.now()), -LOOK_BACK_DAYS);
  const invoices: Invoice[] = [];
  for (const summary of await whmcs.listClientInvoices(clientId)) {
    if (isOpen(summary) || (summary.createdOn ?? since) >= since)
      invoices.push(await whmcs.getInvoice(summary.id));
  }
  return invoices;
}

const taxationFor = ({ isTaxExempt }: BillingClient, tax: Tax): Taxation => ({
  isTaxed: true,
  addedRate: isTaxExempt ? 0 : rateAddedByWhmcs(tax),
});

export async function readBooks(whmcs: Whmcs, clientid: number): Promise<Books> {
  const [client, tax, services] = await Promise.all([
    whmcs.getClient(clientid),
    whmcs.readTaxOnPrices(),
    whmcs.listServices({ clientid }),
  ]);
  return {
    services,
    // After the services: a payment between the two readings then hides no day from both.
    invoices: await readRecentInvoices(whmcs, clientid),
    completeFrom: addDays(tokyoDate(Date.now()), -COMPLETE_DAYS),
    tax,
    taxation: taxationFor(client, tax),
    currency: client.currency,
  };
}
