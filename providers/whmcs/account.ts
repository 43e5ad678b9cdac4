import { z } from 'zod';
import type { Invoice, InvoiceSummary, PaymentGateway, Service } from '../../domain/billing.ts';
import { refusedWith } from '../call.ts';
import type { WhmcsApi } from './api.ts';
import { invoiceListReply, invoices } from './invoices.ts';
import { services } from './services.ts';
import { text, wrappedList } from './wire.ts';

export const gatewaysReply = z
  .object({ paymentmethods: wrappedList('paymentmethod', z.object({ module: text, displayname: text })) })
  .transform(({ paymentmethods }): PaymentGateway[] =>
    paymentmethods.map(({ module, displayname }) => ({ name: module, displayName: displayname })),
  );

export function accountReads(api: WhmcsApi) {
  return {
    /** Oldest first, so that an invoice made between two pages shifts neither. */
    listClientInvoices: (userid: number): Promise<InvoiceSummary[]> =>
      api.readAll('GetInvoices', { userid, orderby: 'id', order: 'asc' }, invoiceListReply),

    /** Undefined if there is no such invoice, or it is another client's. */
    async findClientInvoice(clientId: number, invoiceId: number): Promise<Invoice | undefined> {
      try {
        const invoice = await invoices(api).getInvoice(invoiceId);
        return invoice.clientId === clientId ? invoice : undefined;
      } catch (error) {
        if (refusedWith(error, 'Invoice ID Not Found')) return undefined;
        throw error;
      }
    },

    findClientService: async (clientid: number, serviceid: number): Promise<Service | undefined> =>
      (await services(api).listServices({ clientid, serviceid })).find(
        ({ id, clientId }) => id === serviceid && clientId === clientid,
      ),

    listGateways: (): Promise<PaymentGateway[]> => api.read('GetPaymentMethods', {}, gatewaysReply),
  };
}
