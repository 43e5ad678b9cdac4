import { Router, type Request } from 'express';
import { z } from 'zod';
import { CATALOG, type CatalogItem } from '../catalog.ts';
import { CallerError, staffBody } from '../http.ts';
import type { Table } from '../store.ts';
import { edit, nextId, type Books, type Client, type Invoice } from './books.ts';
import { addClient } from './clients.ts';
import { addInvoice, payInvoice, withItems } from './invoices.ts';
import { mergeFields } from './params.ts';
import { findProduct } from './products.ts';
import { addService, productFields } from './services.ts';

const text = z.string();
const id = z.coerce.number().int();
const amount = z.coerce.number();
const fieldValue = z.union([z.string(), z.number()]).transform(String);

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
    status: text,
    notes: text,
    credit: amount,
    customfields: fieldValues,
  })
  .partial();

const serviceBody = z
  .strictObject({
    clientid: id,
    pid: id,
    sku: text,
    name: text,
    groupname: text,
    domain: text,
    status: text,
    billingcycle: text,
    recurringamount: amount,
    regdate: text,
    nextduedate: text,
    terminationdate: text,
    notes: text,
    customfields: fieldValues,
  })
  .partial();

const invoiceBody = z
  .strictObject({
    userid: id,
    status: text,
    date: text,
    duedate: text,
    paymentmethod: text,
    notes: text,
    items: z.array(
      z.object({
        description: text.default('Service'),
        amount,
        type: text.default(''),
        relid: id.default(0),
      }),
    ),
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

function existing<Row>(table: Table<Row>, key: number | string | undefined, what: string): Row {
  const row = table.get(Number(key));
  if (!row) throw new CallerError(`No such ${what}: ${key ?? 'none was named'}`, 404);
  return row;
}

/** A `pid` outside the catalog is allowed, since migrated clients have such products. */
function namedProduct(sku: string | undefined, pid: number | undefined): CatalogItem | undefined {
  const product = sku ? CATALOG.find((item) => item.sku === sku) : findProduct(pid);
  if (sku && !product) throw new CallerError(`No such SKU: ${sku}`);
  return product;
}

const LEGACY_PRODUCT: CatalogItem = {
  pid: 1,
  sku: '',
  name: 'Legacy plan',
  price: 1000,
  orderType: 'Internet',
  itemClass: 'Service',
  cycle: 'Monthly',
  fields: {},
};

export function whmcsStaffRoutes(books: Books): Router {
  const router = Router();

  function route(
    method: 'post' | 'patch' | 'delete',
    path: string,
    work: (request: Request<{ id?: string }>) => { id: number },
  ): void {
    router[method](`/sandbox/whmcs/${path}`, (request, response) => {
      response.json({ id: books.store.transaction(() => work(request)).id });
    });
  }

  function cardHolder(request: Request): Client {
    const { email } = staffBody(request, z.object({ email: text }));
    const [client] = books.clients.find('email', email);
    if (!client) throw new CallerError(`No WHMCS client has the email ${email}`, 404);
    return client;
  }

  const paidIfMarked = (invoice: Invoice, status?: string): Invoice =>
    status === 'Paid' ? payInvoice(books, invoice) : invoice;

  route('post', 'pay-methods', (request) => {
    const card = {
      clientid: cardHolder(request).id,
      id: nextId(books, 'paymethods'),
      card_last_four: '4242',
    };
    return books.paymethods.put(card.id, card);
  });

  route('delete', 'pay-methods', (request) => {
    const client = cardHolder(request);
    for (const card of books.paymethods.find('clientid', client.id)) books.paymethods.delete(card.id);
    return client;
  });

  route('post', 'clients', (request) => {
    const email = `client${books.clients.size + 1}@example.com`;
    return addClient(books, { ...CLIENT_DEFAULTS, email, ...staffBody(request, clientBody) });
  });

  route('patch', 'clients/:id', (request) => {
    const client = existing(books.clients, request.params.id, 'client');
    const { customfields = [], ...changes } = staffBody(request, clientBody);
    return edit(books.clients, client, {
      ...changes,
      customfields: mergeFields(client.customfields, customfields),
    });
  });

  route('post', 'services', (request) => {
    const { sku, ...values } = staffBody(request, serviceBody);
    const clientid = existing(books.clients, values.clientid, 'clientid').id;
    return addService(books, namedProduct(sku, values.pid) ?? LEGACY_PRODUCT, {
      status: 'Active',
      ...values,
      clientid,
    });
  });

  route('patch', 'services/:id', (request) => {
    const service = existing(books.services, request.params.id, 'service');
    const { sku, customfields = [], ...changes } = staffBody(request, serviceBody);
    const product = namedProduct(sku, changes.pid);
    return edit(books.services, service, {
      ...(product && productFields(product)),
      ...changes,
      customfields: mergeFields(service.customfields, customfields),
    });
  });

  route('post', 'invoices', (request) => {
    const { items = [{ description: 'Service', amount: 1000, type: '', relid: 0 }], ...values } = staffBody(
      request,
      invoiceBody,
    );
    const userid = existing(books.clients, values.userid, 'userid').id;
    return paidIfMarked(addInvoice(books, { ...values, userid }, items), values.status);
  });

  route('patch', 'invoices/:id', (request) => {
    const invoice = existing(books.invoices, request.params.id, 'invoice');
    const { items, ...changes } = staffBody(request, invoiceBody);
    const replaced = items && withItems(books, { ...invoice, items: [] }, items);
    return paidIfMarked(edit(books.invoices, invoice, { ...changes, ...replaced }), changes.status);
  });

  return router;
}
