import { Router } from 'express';
import type { Gateway } from '../faults/gateway.ts';
import { bodyText, htmlPage, originOf, type Reply } from '../http.ts';
import type { Credentials } from '../options.ts';
import type { Action, Actions } from './action.ts';
import type { Books } from './books.ts';
import { cancellationActions } from './cancellations.ts';
import { clientActions } from './clients.ts';
import { creditActions } from './credits.ts';
import { emailActions } from './emails.ts';
import { installationActions } from './installation.ts';
import { invoiceActions } from './invoice-actions.ts';
import { orderActions } from './orders.ts';
import { Params } from './params.ts';
import { paymentActions } from './payments.ts';
import { productActions } from './products.ts';
import { promotionActions } from './promotions.ts';
import { serviceActions } from './services.ts';
import { escaped, WhmcsError } from './wire.ts';

const ACTIONS: Actions = {
  ...installationActions,
  ...productActions,
  ...promotionActions,
  ...clientActions,
  ...orderActions,
  ...serviceActions,
  ...invoiceActions,
  ...paymentActions,
  ...creditActions,
  ...cancellationActions,
  ...emailActions,
};

const BASIC_ROLE = [
  ...['AddClient', 'UpdateClient', 'GetClientsDetails', 'CreateSsoToken'],
  ...['AddOrder', 'AcceptOrder', 'CancelOrder', 'GetOrders'],
  ...['GetClientsProducts', 'UpdateClientProduct', 'GetProducts'],
  ...['CreateInvoice', 'UpdateInvoice', 'GetInvoice', 'GetInvoices'],
  ...['CapturePayment', 'AddCredit', 'GetCredits', 'GetPayMethods', 'GetPaymentMethods'],
].map((name) => name.toLowerCase());

export const WHMCS_OPERATIONS = Object.keys(ACTIONS);

const failure = (message: string, status = 200): Reply => ({ status, body: { result: 'error', message } });

export function whmcsRoutes(books: Books, credentials: Credentials, gateway: Gateway): Router {
  function answer(action: Action | undefined, params: Params, origin: string): Reply {
    const identifier = params.text('identifier') ?? params.text('username');
    const secret = params.text('secret') ?? params.text('password');
    const name = params.text('action')?.toLowerCase();
    if (!name) return failure('Empty action request', 400);
    if (identifier !== credentials.whmcsIdentifier || secret !== credentials.whmcsSecret)
      return failure('Authentication Failed', 403);
    if (params.text('responsetype') !== 'json')
      return htmlPage(200, 'The sandbox answers only responsetype=json');
    if (!action) return failure('Command Not Found');
    if (books.profile.has('whmcs-basic-role') && !BASIC_ROLE.includes(name))
      return failure(`Invalid Permissions: API action "${name}" is not allowed`, 403);
    try {
      const fields = books.store.transaction(() => action.run(books, params, origin));
      return { status: 200, body: escaped({ result: 'success', ...fields }) };
    } catch (error) {
      if (error instanceof WhmcsError) return failure(error.message);
      throw error;
    }
  }

  return Router().post('/includes/api.php', (request, response) => {
    const params = new Params(bodyText(request));
    const sent = params.text('action') ?? '';
    const operation = WHMCS_OPERATIONS.find((name) => name.toLowerCase() === sent.toLowerCase());
    const action = operation ? ACTIONS[operation] : undefined;
    return gateway(request, response, {
      provider: 'whmcs',
      operation: operation ?? sent,
      writes: action?.writes ?? false,
      apply: () => answer(action, params, originOf(request)),
      refusal: (message) => failure(message),
      denial: () => failure(`Invalid IP ${request.ip ?? ''}`, 403),
    });
  });
}
