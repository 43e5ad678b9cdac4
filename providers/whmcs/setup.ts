// Reads how WHMCS is set up, for `kaitsu doctor`.
import { z } from 'zod';
import type { WhmcsApi } from './api.ts';
import { integer, text, wrappedList } from './wire.ts';

const gatewaysReply = z
  .object({ paymentmethods: wrappedList('paymentmethod', z.object({ module: text })) })
  .transform(({ paymentmethods }) => paymentmethods.map(({ module }) => module));

const productsReply = z
  .object({ products: wrappedList('product', z.object({ pid: integer })) })
  .transform(({ products }) => products.map(({ pid }) => pid));

export const whmcsSetup = (api: WhmcsApi) => ({
  gateways: (): Promise<string[]> => api.read('GetPaymentMethods', {}, gatewaysReply),
  productIds: (): Promise<number[]> => api.read('GetProducts', {}, productsReply),
});
