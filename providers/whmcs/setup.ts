// Reads how WHMCS is set up, for `kaitsu doctor`.
import { z } from 'zod';
import { taxOnTop, YEN } from '../../domain/billing.ts';
import { ZERO } from '../../domain/billing/money.ts';
import type { TaxRate } from '../../domain/billing/tax.ts';
import type { WhmcsApi } from './api.ts';
import { invoices } from './invoices.ts';
import { ifAllowed } from './refusals.ts';
import { hundredths, integer, sen, text, wrappedList } from './wire.ts';

const gatewaysReply = z
  .object({ paymentmethods: wrappedList('paymentmethod', z.object({ module: text })) })
  .transform(({ paymentmethods }) => paymentmethods.map(({ module }) => module));

const product = z
  .object({
    pid: integer,
    paytype: text,
    pricing: z
      .object({ [YEN]: z.object({ msetupfee: sen }) })
      .optional()
      .catch(undefined),
  })
  .transform(({ pid, paytype, pricing }) => ({
    id: pid,
    payType: paytype,
    setupFee: pricing?.[YEN].msetupfee ?? ZERO,
  }));

const productsReply = z
  .object({ products: wrappedList('product', product) })
  .transform(({ products }) => products);

const taxedReply = z
  .object({ invoices: wrappedList('invoice', z.object({ id: integer, tax: sen, taxrate: hundredths })) })
  .transform(({ invoices }) => invoices.filter(({ tax }) => tax > 0));

/** How WHMCS taxed an invoice. */
export interface InvoicedTax {
  invoiceId: number;
  rate: TaxRate;
  isOnTop: boolean;
}

async function newestTax(api: WhmcsApi): Promise<InvoicedTax | undefined> {
  const [newest] =
    (await ifAllowed(api.read('GetInvoices', { orderby: 'id', order: 'desc' }, taxedReply))) ?? [];
  const invoice = newest && (await ifAllowed(invoices(api).getInvoice(newest.id)));
  return newest && invoice && { invoiceId: newest.id, rate: newest.taxrate, isOnTop: taxOnTop(invoice) > 0 };
}

export const whmcsSetup = (api: WhmcsApi) => ({
  gateways: (): Promise<string[]> => api.read('GetPaymentMethods', {}, gatewaysReply),
  products: () => api.read('GetProducts', {}, productsReply),
  productIds: async (): Promise<number[]> =>
    (await api.read('GetProducts', {}, productsReply)).map(({ id }) => id),
  newestTax: () => newestTax(api),
});
