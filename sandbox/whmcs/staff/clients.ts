import { z } from 'zod';
import { CallerError } from '../../http.ts';
import type { Table } from '../../store.ts';
import { edit, nextId, today, WORKING_CARD, type Books } from '../books.ts';
import { addClient } from '../clients.ts';
import { bookCredit } from '../credits.ts';
import { DOLLAR, YEN } from '../installation.ts';
import { cancelInvoice } from '../invoices.ts';
import { mergeFields } from '../params.ts';
import type { Client } from '../records.ts';
import { isBilled } from '../services.ts';
import { sum } from '../wire.ts';
import {
  amount,
  existing,
  fieldValue,
  flag,
  id,
  namedClient,
  noBody,
  patch,
  post,
  remove,
  text,
  whichClient,
} from './route.ts';

/** `[{ "id": 198, "value": "SF100001" }]`, or `{ "198": "SF100001" }` for short. */
const fieldValues = z.union([
  z.array(z.object({ id, value: fieldValue })),
  z
    .record(z.string().regex(/^\d+$/), fieldValue)
    .transform((byId) => Object.entries(byId).map(([key, value]) => ({ id: Number(key), value }))),
]);

const clientBody = z
  .strictObject({
    email: text,
    firstname: text,
    lastname: text,
    companyname: text,
    address1: text,
    address2: text,
    city: text,
    state: text,
    postcode: text,
    country: text,
    phonenumber: text,
    language: text,
    status: text,
    notes: text,
    credit: amount,
    currency: id,
    currency_code: z.enum([YEN.code, DOLLAR.code]),
    taxexempt: flag,
    disableautocc: flag,
    customfields: fieldValues,
  })
  .partial()
  .transform(({ currency_code, ...values }) => ({
    ...values,
    ...(currency_code && { currency: (currency_code === YEN.code ? YEN : DOLLAR).id }),
  }));

const payMethodBody = z
  .object({
    type: z.enum(['CreditCard', 'RemoteCreditCard', 'BankAccount', 'RemoteBankAccount']),
    gateway_name: text,
    card_last_four: text,
    expiry_date: text.regex(/^\d\d\/\d\d$/, 'Write it as MM/YY'),
    answer: z.enum(['approve', 'decline', 'pending']),
  })
  .partial();

const CLIENT_DEFAULTS = {
  firstname: 'Taro',
  lastname: 'Yamada',
  address1: '1-1 Marunouchi',
  city: 'Chiyoda-ku',
  state: 'Tokyo',
  postcode: '100-0005',
  country: 'JP',
  phonenumber: '+81.9012345678',
};

/** Removes a client. Its records go to the client `heirId`, or go with it. */
function removeClient(books: Books, client: Client, heirId?: number): void {
  function handOver<Row extends { id: number }>(table: Table<Row>, field: keyof Row): void {
    for (const row of table.find(field, client.id)) {
      if (heirId === undefined) table.delete(row.id);
      else table.put(row.id, { ...row, [field]: heirId });
    }
  }
  handOver(books.services, 'clientid');
  handOver(books.paymethods, 'clientid');
  handOver(books.credits, 'clientid');
  handOver(books.orders, 'userid');
  handOver(books.invoices, 'userid');
  handOver(books.transactions, 'userid');
  handOver(books.cancelrequests, 'userid');
  books.clients.delete(client.id);
}

export const clientRoutes = [
  post('clients', clientBody, (books, values) =>
    addClient(books, { ...CLIENT_DEFAULTS, email: `client${books.clients.size + 1}@example.com`, ...values }),
  ),

  patch('clients/:id', clientBody, (books, { customfields = [], ...changes }, key) => {
    const client = existing(books.clients, key, 'client');
    return edit(books.clients, client, {
      ...changes,
      customfields: mergeFields(client.customfields, customfields),
    });
  }),

  remove('clients/:id', noBody, (books, _body, key) => {
    const client = existing(books.clients, key, 'client');
    removeClient(books, client);
    if (books.clients.find('owner_user_id', client.owner_user_id).length === 0)
      books.users.delete(client.owner_user_id);
    return client;
  }),

  post('clients/:id/close', noBody, (books, _body, key) => {
    const { id: clientid } = existing(books.clients, key, 'client');
    for (const service of books.services.find('clientid', clientid).filter(isBilled))
      edit(books.services, service, { status: 'Cancelled', terminationdate: today(books) });
    for (const invoice of books.invoices.find('userid', clientid))
      if (invoice.status === 'Unpaid') cancelInvoice(books, invoice);
    return edit(books.clients, existing(books.clients, key, 'client'), { status: 'Closed' });
  }),

  post('clients/:id/merge', z.strictObject({ into: id }), (books, { into }, key) => {
    const [client, heir] = [existing(books.clients, key, 'client'), existing(books.clients, into, 'client')];
    if (client.id === heir.id) throw new CallerError('A client cannot be merged into itself');
    removeClient(books, client, heir.id);
    return edit(books.clients, heir, { credit: sum([heir.credit, client.credit]) });
  }),

  post('credits', whichClient.extend({ amount, description: text.default('Goodwill') }), (books, body) =>
    bookCredit(books, namedClient(books, body), body.amount, body.description),
  ),

  post('pay-methods', whichClient.extend(payMethodBody.shape), (books, { email, clientid, ...values }) => {
    const isLocal = values.type !== undefined && !values.type.startsWith('Remote');
    const method = {
      clientid: namedClient(books, { email, clientid }).id,
      id: nextId(books, 'paymethods'),
      ...WORKING_CARD,
      ...(isLocal && { gateway_name: '' }),
      ...values,
    };
    return books.paymethods.put(method.id, method);
  }),

  patch('pay-methods', whichClient.extend(payMethodBody.shape), (books, { email, clientid, ...changes }) => {
    const client = namedClient(books, { email, clientid });
    for (const method of books.paymethods.find('clientid', client.id))
      edit(books.paymethods, method, changes);
    return client;
  }),

  remove('pay-methods', whichClient, (books, body) => {
    const client = namedClient(books, body);
    for (const method of books.paymethods.find('clientid', client.id)) books.paymethods.delete(method.id);
    return client;
  }),
];
