import { z } from 'zod';
import type { WhmcsApi } from './api.ts';
import { text } from './wire.ts';

const linkReply = z.object({ redirect_url: text.pipe(z.url({ protocol: /^https?$/ })) });

/** Each link works once, within a minute. Making another does no harm, so it counts as a read. */
export function signOn(api: WhmcsApi) {
  async function linkTo(clientId: number, path: string): Promise<string> {
    const params = { client_id: clientId, destination: 'sso:custom_redirect', sso_redirect_path: path };
    return (await api.read('CreateSsoToken', params, linkReply)).redirect_url;
  }

  return {
    payMethodsLink: (clientId: number): Promise<string> =>
      linkTo(clientId, 'index.php?rp=/account/paymentmethods'),

    invoiceLink: (clientId: number, invoiceId: number): Promise<string> =>
      linkTo(clientId, `viewinvoice.php?id=${invoiceId}`),

    invoicePdfLink: (clientId: number, invoiceId: number): Promise<string> =>
      linkTo(clientId, `dl.php?type=i&id=${invoiceId}`),
  };
}
