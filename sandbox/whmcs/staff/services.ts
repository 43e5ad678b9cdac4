import { z } from 'zod';
import { CATALOG, type CatalogItem } from '../../catalog.ts';
import { CallerError } from '../../http.ts';
import { edit, type Books } from '../books.ts';
import { requestCancellation } from '../cancellations.ts';
import { mergeFields } from '../params.ts';
import { findProduct, withSettings, type Product } from '../products.ts';
import type { FieldValue, Service } from '../records.ts';
import { addService, namedFields, productFields } from '../services.ts';
import { amount, existing, fieldValue, flag, id, noBody, patch, post, remove, text } from './route.ts';

const sentField = z.object({ id: id.optional(), name: text.optional(), value: fieldValue });
type SentField = z.output<typeof sentField>;

/** `[{ "name": "SIM Number", "value": "08012345678" }]`, or `{ "SIM Number": "08012345678" }`. An id does too. */
const customFields = z.union([
  z.array(sentField),
  z
    .record(text, fieldValue)
    .transform((values) =>
      Object.entries(values).map(([key, value]): SentField =>
        /^\d+$/.test(key) ? { id: Number(key), value } : { name: key, value },
      ),
    ),
]);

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
    firstpaymentamount: amount,
    recurringamount: amount,
    promoid: id,
    paymentmethod: text,
    regdate: text,
    nextduedate: text,
    terminationdate: text,
    notes: text,
    customfields: customFields,
  })
  .partial();

const productBody = z
  .strictObject({ price: amount, tax: flag, proratabilling: flag, recurringcycles: id, setupfee: amount })
  .partial();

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

/** A `pid` outside the catalog is allowed, since migrated clients have such products. */
function namedProduct(books: Books, sku: string | undefined, pid: number | undefined): Product | undefined {
  const product = findProduct(books, sku ? CATALOG.find((item) => item.sku === sku)?.pid : pid);
  if (sku && !product) throw new CallerError(`No such SKU: ${sku}`);
  return product;
}

/** A field that the product lacks is added to this service alone. */
function fillFields(books: Books, service: Service, sent: SentField[] = []): Service {
  const known = namedFields(service);
  const changes = sent.map(({ id: fieldId, name, value }): FieldValue => {
    const field = known.find((candidate) => candidate.id === fieldId || candidate.name === name);
    if (field)
      return { ...service.customfields.find((stored) => stored.id === field.id), id: field.id, value };
    const newId = fieldId ?? 9000 + books.store.next('whmcs.customfields');
    return { id: newId, name: name ?? `Field ${newId}`, value };
  });
  return edit(books.services, service, { customfields: mergeFields(service.customfields, changes) });
}

export const serviceRoutes = [
  post('services', serviceBody, (books, { sku, customfields, ...values }) => {
    const clientid = existing(books.clients, values.clientid, 'clientid').id;
    const product = namedProduct(books, sku, values.pid) ?? withSettings(books, LEGACY_PRODUCT);
    return fillFields(
      books,
      addService(books, product, { status: 'Active', ...values, clientid }),
      customfields,
    );
  }),

  patch('services/:id', serviceBody, (books, { sku, customfields, ...changes }, key) => {
    const service = existing(books.services, key, 'service');
    const product = namedProduct(books, sku, changes.pid);
    return fillFields(
      books,
      { ...service, ...(product && productFields(product)), ...changes },
      customfields,
    );
  }),

  remove('services/:id', noBody, (books, _body, key) => {
    const service = existing(books.services, key, 'service');
    books.services.delete(service.id);
    return service;
  }),

  post(
    'services/:id/cancel-request',
    z.strictObject({ type: text, reason: text }).partial(),
    (books, body, key) =>
      requestCancellation(books, existing(books.services, key, 'service'), body.type, body.reason),
  ),

  patch('products/:id', productBody, (books, changes, key = '') => {
    const { pid } = findProduct(books, Number(key)) ?? namedProduct(books, key, undefined) ?? LEGACY_PRODUCT;
    books.productSettings.put(pid, { ...books.productSettings.get(pid), ...changes });
    return { id: pid };
  }),
];
