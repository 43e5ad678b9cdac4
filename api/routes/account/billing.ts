import { z } from 'zod';
import { taxOnTop, type InvoiceSummary } from '../../../domain/billing.ts';
import { toYen } from '../../../domain/billing/money.ts';
import { Refusal } from '../../../domain/faults.ts';
import { whmcsId } from '../../../domain/input/records.ts';
import type { ApiDependencies } from '../../context.ts';
import { pageQuery, pageReply, paginate } from '../../pagination.ts';
import { route, type Route } from '../../route.ts';
import { cachedReads } from './reads.ts';

const payMethod = z.object({
  id: z.int(),
  type: z.string(),
  description: z.string(),
  lastFour: z.string().optional(),
  expiry: z.string().optional(),
});

export const invoiceSummary = z.object({
  id: z.int(),
  invoiceNumber: z.string(),
  status: z.string(),
  amount: z.int(),
  dueDate: z.iso.date().optional(),
  createdAt: z.iso.date().optional(),
});

const invoiceReply = invoiceSummary.extend({
  items: z.array(z.object({ id: z.int(), description: z.string(), amount: z.int() })),
  taxAdded: z.int().optional().describe('What `amount` has on top of the lines, where they leave tax out'),
});

export const presentInvoice = <T extends InvoiceSummary>(invoice: T) => ({
  ...invoice,
  createdAt: invoice.createdOn,
});

export function billingRoutes(dependencies: ApiDependencies): Route[] {
  const cached = cachedReads(dependencies);

  return [
    route({
      method: 'get',
      path: '/api/billing/payment-methods',
      summary: "The customer's cards and bank accounts",
      query: pageQuery,
      reply: pageReply('paymentMethods', payMethod),
      handle: async ({ user, query }) => paginate('paymentMethods', await cached.payMethods(user), query),
    }),

    route({
      method: 'get',
      path: '/api/billing/payment-methods/summary',
      summary: 'Whether the customer has a pay method that can pay',
      reply: z.object({ hasPaymentMethod: z.boolean() }),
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
      query: pageQuery.extend({ status: z.string().max(40).optional() }),
      reply: pageReply('invoices', invoiceSummary),
      async handle({ user, query }) {
        const invoices = (await cached.invoices(user)).filter(
          ({ status }) => !query.status || status === query.status,
        );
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
        return { ...presentInvoice(invoice), taxAdded: toYen(taxOnTop(invoice)) || undefined };
      },
    }),
  ];
}
