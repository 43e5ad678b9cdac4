import { z } from 'zod';
import { INVOICE_FILTERS, passesFilter, taxOnTop, type InvoiceSummary } from '../../../domain/billing.ts';
import { toYen } from '../../../domain/billing/money.ts';
import { Refusal } from '../../../domain/faults.ts';
import { withoutKeys } from '../../../domain/ids.ts';
import { fold, optional } from '../../../domain/input/fold.ts';
import { whmcsId } from '../../../domain/input/records.ts';
import { tokyoDate } from '../../../domain/time.ts';
import type { ApiDependencies } from '../../context.ts';
import { listed } from '../../listed.ts';
import { pageQuery, pageReply, paginate } from '../../pagination.ts';
import { route, type Route } from '../../route.ts';
import { attemptReads } from './attempts.ts';
import { cachedReads } from './reads.ts';

const payMethod = z
  .object({
    id: z.int(),
    type: z.string(),
    description: z.string(),
    lastFour: z.string().optional(),
    expiry: z.string().optional(),
  })
  .meta({ id: 'PaymentMethod' });

export const invoiceSummary = z
  .object({
    id: z.int(),
    invoiceNumber: z.string(),
    status: listed(INVOICE_FILTERS, { id: 'InvoiceStatus' }),
    amount: z.int(),
    dueDate: z.iso.date().optional(),
    createdAt: z.iso.date().optional(),
  })
  .meta({ id: 'InvoiceSummary' });

const invoiceReply = invoiceSummary
  .extend({
    items: z.array(z.object({ id: z.int(), description: z.string(), amount: z.int() })),
    taxAdded: z.int().optional().describe('What `amount` has on top of the lines, where they leave tax out'),
  })
  .meta({ id: 'Invoice' });

const statusFilter = z.preprocess(
  (sent) => INVOICE_FILTERS.find((known) => known.toLowerCase() === fold(String(sent)).toLowerCase()) ?? sent,
  z.enum(INVOICE_FILTERS, `Must be one of ${INVOICE_FILTERS.join(', ')}`),
);

export const presentInvoice = <T extends InvoiceSummary>(invoice: T) => ({
  ...invoice,
  createdAt: invoice.createdOn,
});

export function billingRoutes(dependencies: ApiDependencies): Route[] {
  const cached = cachedReads(dependencies);
  const attempts = attemptReads(dependencies.store);

  return [
    route({
      method: 'get',
      path: '/api/billing/payment-methods',
      summary: "The customer's cards and bank accounts",
      query: pageQuery,
      reply: pageReply('paymentMethods', payMethod),
      errors: ['ACCOUNT_CONFLICT'],
      handle: async ({ user, query }) => paginate('paymentMethods', await cached.payMethods(user), query),
    }),

    route({
      method: 'get',
      path: '/api/billing/payment-methods/summary',
      summary: 'Whether the customer has a pay method that can pay',
      reply: z.object({ hasPaymentMethod: z.boolean() }),
      errors: ['ACCOUNT_CONFLICT'],
      handle: async ({ user }) => ({
        hasPaymentMethod: dependencies.whmcs.canAnyPay(await cached.payMethods(user)),
      }),
    }),

    route({
      method: 'get',
      path: '/api/billing/payment-gateways',
      summary: 'The ways to pay that WHMCS offers',
      query: pageQuery,
      reply: pageReply('gateways', z.object({ name: z.string(), displayName: z.string() })),
      handle: async ({ query }) => paginate('gateways', await cached.gateways(), query),
    }),

    route({
      method: 'get',
      path: '/api/billing/invoices',
      summary: "The customer's invoices, newest first, without their lines",
      query: pageQuery.extend({ status: optional(statusFilter) }),
      reply: pageReply('invoices', invoiceSummary),
      async handle({ user, query }) {
        const all = await attempts.withoutUndoneInvoices(await cached.invoices(user), () =>
          cached.services(user),
        );
        const today = tokyoDate(Date.now());
        const invoices = all.filter((invoice) => !query.status || passesFilter(query.status, invoice, today));
        return paginate('invoices', invoices.map(presentInvoice), query);
      },
    }),

    route({
      method: 'get',
      path: '/api/billing/invoices/:id',
      summary: 'One invoice, with its lines',
      params: z.object({ id: whmcsId }),
      reply: invoiceReply,
      async handle({ user, params }) {
        const invoice = await cached.invoice(user, params.id);
        if (!invoice) throw new Refusal('NOT_FOUND');
        return {
          ...presentInvoice(invoice),
          items: invoice.items.map((item) => ({ ...item, description: withoutKeys(item.description) })),
          taxAdded: toYen(taxOnTop(invoice)) || undefined,
        };
      },
    }),
  ];
}
