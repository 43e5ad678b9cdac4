import { Router } from 'express';
import type { Gateway } from '../faults/gateway.ts';
import { bodyText, htmlPage, originOf, type Reply } from '../http.ts';
import type { Credentials } from '../options.ts';
import type { Books } from './books.ts';
import { clientActions } from './clients.ts';
import { creditActions } from './credits.ts';
import { invoiceActions } from './invoices.ts';
import { orderActions } from './orders.ts';
import { Params } from './params.ts';
import { productActions } from './products.ts';
import { serviceActions } from './services.ts';
import { escaped, WhmcsError, type Action, type Actions } from './wire.ts';

const ACTIONS: Actions = {
  ...productActions,
  ...clientActions,
  ...orderActions,
  ...serviceActions,
  ...invoiceActions,
  ...creditActions,
};

export const WHMCS_OPERATIONS = Object.keys(ACTIONS);

const failure = (message: string, status = 200): Reply => ({ status, body: { result: 'error', message } });

export function whmcsRoutes(books: Books, credentials: Credentials, gateway: Gateway): Router {
  function answer(action: Action | undefined, params: Params, origin: string): Reply {
    const identifier = params.text('identifier') ?? params.text('username');
    const secret = params.text('secret') ?? params.text('password');
    if (!params.text('action')) return failure('Empty action request', 400);
    if (identifier !== credentials.whmcsIdentifier || secret !== credentials.whmcsSecret)
      return failure('Authentication Failed', 403);
    if (params.text('responsetype') !== 'json')
      return htmlPage(200, 'The sandbox answers only responsetype=json');
    if (!action) return failure('Command Not Found');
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
