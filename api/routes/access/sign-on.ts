import { z } from 'zod';
import { isClosed } from '../../../domain/billing.ts';
import { Refusal } from '../../../domain/faults.ts';
import { whmcsId } from '../../../domain/input/records.ts';
import { refusedWith } from '../../../providers/call.ts';
import { isDefiniteNo } from '../../../providers/whmcs/refusals.ts';
import type { User } from '../../../store/users.ts';
import { audit } from '../../audit.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';

export function signOnRoutes(dependencies: ApiDependencies): Route[] {
  const { whmcs } = dependencies;

  async function checkOwnInvoice({ whmcsClientId }: User, id: number): Promise<void> {
    const invoice = await whmcs.getInvoice(id).catch((error: unknown) => {
      if (refusedWith(error, 'Invoice ID Not Found')) return undefined;
      throw error;
    });
    if (invoice?.clientId !== whmcsClientId || invoice.status === 'Draft') throw new Refusal('NOT_FOUND');
  }

  /** WHMCS blocks a Closed client in the same words as one whose sign-on is switched off. */
  async function explainRefusal({ whmcsClientId }: User, error: unknown): Promise<never> {
    if (isDefiniteNo(error) && isClosed(await whmcs.getClient(whmcsClientId)))
      throw new Refusal('CLIENT_CLOSED');
    throw error;
  }

  return [
    route({
      method: 'post',
      path: '/api/auth/sso-link',
      summary: 'A new link that signs the customer in to WHMCS, at their pay methods, an invoice or its PDF',
      body: z.discriminatedUnion('destination', [
        z.object({ destination: z.literal('payment-methods') }),
        z.object({ destination: z.literal('invoice'), invoiceId: whmcsId }),
        z.object({ destination: z.literal('invoice-pdf'), invoiceId: whmcsId }),
      ]),
      reply: z.object({ ssoUrl: z.string() }),
      errors: ['NOT_FOUND', 'ACCOUNT_CONFLICT', 'CLIENT_CLOSED'],
      async handle({ body, user, request }) {
        if ('invoiceId' in body) await checkOwnInvoice(user, body.invoiceId);
        const invoiceLink = body.destination === 'invoice-pdf' ? whmcs.invoicePdfLink : whmcs.invoiceLink;
        const link =
          'invoiceId' in body
            ? invoiceLink(user.whmcsClientId, body.invoiceId)
            : whmcs.payMethodsLink(user.whmcsClientId);
        const ssoUrl = await link.catch((error: unknown) => explainRefusal(user, error));
        await audit(dependencies, request, 'sso-link', user);
        return { ssoUrl };
      },
    }),
  ];
}
