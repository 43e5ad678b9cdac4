import { paged, read, write, type Actions } from './action.ts';
import { edit, nextId, PAYMENT_METHOD, today, type Books } from './books.ts';
import { firstOfMonth } from './calendar.ts';
import { checkGateway } from './installation.ts';
import { fieldValues, mergeFields, type Params, type SentValue } from './params.ts';
import { cycleAfter, isProrated, recurs } from './periods.ts';
import { configOptionsOf, customFieldsOf, findProduct, type Product } from './products.ts';
import type { FieldValue, Service } from './records.ts';
import { money, NO_DATE, rowOr, WhmcsError, type Fields } from './wire.ts';

/** By the name that requests use. */
export const CYCLES = new Map([
  ['onetime', 'One Time'],
  ['monthly', 'Monthly'],
  ['quarterly', 'Quarterly'],
  ['semiannually', 'Semi-Annually'],
  ['annually', 'Annually'],
]);

export const isBilled = ({ status }: Service): boolean => ['Pending', 'Active', 'Suspended'].includes(status);

export const ownCycle = ({ cycle }: Product): string => (cycle === 'Monthly' ? 'Monthly' : 'One Time');

export const productFields = ({
  pid,
  name,
  orderType,
}: Product): Pick<Service, 'pid' | 'name' | 'groupname'> => ({
  pid,
  name,
  groupname: orderType,
});

/** A service at its list price whose first period is paid, unless `values` says otherwise. */
export function addService(
  books: Books,
  product: Product,
  values: Partial<Service> & { clientid: number },
): Service {
  const id = nextId(books, 'services');
  const billingcycle = values.billingcycle ?? ownCycle(product);
  const start = isProrated(books, product, billingcycle) ? firstOfMonth(today(books)) : today(books);
  return books.services.put(id, {
    id,
    orderid: 0,
    ...productFields(product),
    qty: 1,
    domain: '',
    status: 'Pending',
    billingcycle,
    firstpaymentamount: product.price,
    recurringamount: recurs(billingcycle) ? product.price : 0,
    promoid: 0,
    paymentmethod: PAYMENT_METHOD,
    regdate: today(books),
    nextduedate: recurs(billingcycle) ? cycleAfter(start, billingcycle) : NO_DATE,
    terminationdate: NO_DATE,
    notes: '',
    customfields: [],
    configoptions: [],
    ...values,
  });
}

/** A quantity that is not sent with its `qty` falls to the least, and a choice that is not offered to the first. */
export const storedOptions = (books: Books, sent: SentValue[]): FieldValue[] =>
  sent.map(({ id, value, qty }) => {
    const option = configOptionsOf(books).find((candidate) => candidate.id === id);
    if (!option) return { id, value };
    const choice = option.choices.find((candidate) => String(candidate.id) === value);
    if (option.type === 'quantity') return { id, value: String((choice && qty) ?? 1) };
    return { id, value: String((choice ?? option.choices[0])?.id) };
  });

/** A choice is shown by its name. An option that the catalog lacks is taken to be a list, so that tests can add their own. */
function optionToWire(books: Books, { id, value }: FieldValue): Fields {
  const option = configOptionsOf(books).find((candidate) => candidate.id === id);
  const choice = option?.choices.find((candidate) => String(candidate.id) === value);
  return {
    id: String(id),
    option: option?.name ?? `Option ${id}`,
    type: option?.type ?? 'dropdown',
    value: option?.type === 'quantity' ? Number(value) : (choice?.name ?? `Choice ${value}`),
  };
}

/** The product's own fields, filled in or not, and any that staff added. */
export const namedFields = ({
  pid,
  customfields,
}: Pick<Service, 'pid' | 'customfields'>): Required<FieldValue>[] => {
  const own = customFieldsOf(pid);
  const valueOf = (fieldId: number): string => customfields.find(({ id }) => id === fieldId)?.value ?? '';
  const added = customfields.flatMap(({ id, name }) => (name ? [{ id, name }] : []));
  return [...own, ...added].map((field) => ({ ...field, value: valueOf(field.id) }));
};

// This action, unlike most, gives every id as text.
const serviceToWire = (books: Books, service: Service): Fields => ({
  ...service,
  terminationdate: undefined,
  id: String(service.id),
  clientid: String(service.clientid),
  orderid: String(service.orderid),
  pid: String(service.pid),
  qty: String(service.qty),
  promoid: String(service.promoid),
  firstpaymentamount: money(service.firstpaymentamount),
  recurringamount: money(service.recurringamount),
  username: '',
  password: `service-password-${service.id}`,
  customfields: {
    customfield: namedFields(service).map((field) => ({ ...field, translated_name: field.name })),
  },
  configoptions: { configoption: service.configoptions.map((option) => optionToWire(books, option)) },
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
    ...paged(params, 'product', matchingServices(books, params), (service) => serviceToWire(books, service)),
  })),

  UpdateClientProduct: write((books, params) => {
    const service = rowOr(books.services, params.integer('serviceid'), 'Service ID Not Found');
    const product = findProduct(books, params.integer('pid') ?? service.pid);
    if (params.flag('pid') && !product) throw new WhmcsError('Product ID Not Found');
    const amount = params.flag('autorecalc') ? product?.price : params.amount('recurringamount');
    const cycle = params.text('billingcycle');
    const fields = fieldValues(params.text('customfields')).map(({ id, value }) => ({
      ...service.customfields.find((field) => field.id === id),
      id,
      value,
    }));
    edit(books.services, service, {
      ...params.pick(['status', 'regdate', 'nextduedate', 'terminationdate', 'domain', 'notes']),
      ...(product && params.flag('pid') && productFields(product)),
      ...(cycle && { billingcycle: CYCLES.get(cycle) ?? cycle }),
      ...(params.flag('paymentmethod') && { paymentmethod: checkGateway(params.text('paymentmethod')) }),
      firstpaymentamount: params.amount('firstpaymentamount') ?? service.firstpaymentamount,
      recurringamount: amount ?? service.recurringamount,
      promoid: params.integer('promoid') ?? service.promoid,
      customfields: mergeFields(service.customfields, fields),
      configoptions: mergeFields(
        service.configoptions,
        storedOptions(books, fieldValues(params.text('configoptions'))),
      ),
    });
    return { serviceid: String(service.id) };
  }),
};
