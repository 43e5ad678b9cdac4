import type { CatalogItem } from '../catalog.ts';
import { tokyoToday } from '../time.ts';
import { edit, nextId, type Books, type Service } from './books.ts';
import { fieldValues, mergeFields, type Params } from './params.ts';
import { findProduct, PAYMENT_METHOD } from './products.ts';
import { money, NO_DATE, paged, read, rowOr, WhmcsError, write, type Actions, type Fields } from './wire.ts';

/** The same day of next month, or that month's last. */
function monthAfter(date: string): string {
  const [year = 0, month = 0, day = 0] = date.split('-').map(Number);
  return new Date(Math.min(Date.UTC(year, month, day), Date.UTC(year, month + 1, 0)))
    .toISOString()
    .slice(0, 10);
}

export const productFields = ({
  pid,
  name,
  orderType,
}: CatalogItem): Pick<Service, 'pid' | 'name' | 'groupname'> => ({ pid, name, groupname: orderType });

/** A service at its list price, unless `values` says otherwise. */
export function addService(
  books: Books,
  product: CatalogItem,
  values: Partial<Service> & { clientid: number },
): Service {
  const id = nextId(books, 'services');
  const billingcycle = values.billingcycle ?? (product.cycle === 'Monthly' ? 'Monthly' : 'One Time');
  const price = values.firstpaymentamount ?? product.price;
  const recurs = billingcycle !== 'One Time';
  return books.services.put(id, {
    id,
    orderid: 0,
    ...productFields(product),
    qty: 1,
    domain: '',
    status: 'Pending',
    billingcycle,
    firstpaymentamount: price,
    recurringamount: recurs ? price : 0,
    paymentmethod: PAYMENT_METHOD,
    regdate: tokyoToday(),
    nextduedate: recurs ? monthAfter(tokyoToday()) : NO_DATE,
    terminationdate: NO_DATE,
    notes: '',
    customfields: [],
    configoptions: [],
    ...values,
  });
}

// This action, unlike most, gives every id as text.
const serviceToWire = (service: Service): Fields => ({
  ...service,
  id: String(service.id),
  clientid: String(service.clientid),
  orderid: String(service.orderid),
  pid: String(service.pid),
  qty: String(service.qty),
  firstpaymentamount: money(service.firstpaymentamount),
  recurringamount: money(service.recurringamount),
  username: '',
  password: `service-password-${service.id}`,
  customfields: { customfield: service.customfields },
  configoptions: { configoption: service.configoptions },
});

function matchingServices({ services }: Books, params: Params): Service[] {
  const [id, clientid, pid] = ['serviceid', 'clientid', 'pid'].map((name) => params.integer(name));
  const domain = params.text('domain')?.toLowerCase();
  let candidates: Service[];
  if (id) candidates = [services.get(id) ?? []].flat();
  else if (domain) candidates = services.find('domain', domain);
  else candidates = clientid ? services.find('clientid', clientid) : [...services.values()];
  return candidates.filter(
    (service) =>
      (!clientid || service.clientid === clientid) &&
      (!pid || service.pid === pid) &&
      (!domain || service.domain.toLowerCase() === domain),
  );
}

export const serviceActions: Actions = {
  GetClientsProducts: read((books, params) => ({
    clientid: params.text('clientid') ?? null,
    ...paged(params, 'product', matchingServices(books, params), serviceToWire),
  })),

  UpdateClientProduct: write((books, params) => {
    const service = rowOr(books.services, params.integer('serviceid'), 'Service ID Not Found');
    const product = findProduct(params.integer('pid') ?? service.pid);
    if (params.flag('pid') && !product) throw new WhmcsError('Product ID Not Found');
    const amount = params.flag('autorecalc') ? product?.price : params.text('recurringamount');
    edit(books.services, service, {
      ...params.pick(['status', 'nextduedate', 'terminationdate', 'domain', 'notes']),
      ...(product && params.flag('pid') && productFields(product)),
      recurringamount: amount === undefined ? service.recurringamount : Number(amount) || 0,
      customfields: mergeFields(service.customfields, fieldValues(params.text('customfields'))),
      configoptions: mergeFields(service.configoptions, fieldValues(params.text('configoptions'))),
    });
    return { serviceid: String(service.id) };
  }),
};
