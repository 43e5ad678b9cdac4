import { tokyoNow } from '../time.ts';
import { edit, nextId, type Books, type Order, type Service } from './books.ts';
import { applyCredit } from './credits.ts';
import { addInvoice } from './invoices.ts';
import { fieldValues, type Params } from './params.ts';
import { checkGateway, findProduct } from './products.ts';
import { addService } from './services.ts';
import { money, paged, read, rowOr, WhmcsError, wrapped, write, type Actions, type Fields } from './wire.ts';

const CYCLES = new Map([
  ['onetime', 'One Time'],
  ['monthly', 'Monthly'],
  ['quarterly', 'Quarterly'],
  ['semiannually', 'Semi-Annually'],
  ['annually', 'Annually'],
]);

/** A line whose product does not exist is left out, and nothing is said. */
function addLines(
  books: Books,
  params: Params,
  order: Pick<Service, 'clientid' | 'orderid' | 'paymentmethod'>,
): Service[] {
  return [...params.array('pid')].flatMap(([index, pid]) => {
    const product = findProduct(Number(pid));
    if (!product) return [];
    const sent = (name: string): string | undefined => params.array(name).get(index);
    const cycle = CYCLES.get(sent('billingcycle') ?? '');
    const price = parseFloat(sent('priceoverride') ?? '');
    const qty = Number(sent('qty')) || 1;
    return addService(books, product, {
      ...order,
      ...(cycle && { billingcycle: cycle }),
      qty,
      firstpaymentamount: (Number.isFinite(price) ? price : product.price) * qty,
      domain: sent('domain') ?? '',
      configoptions: fieldValues(sent('configoptions')),
      customfields: fieldValues(sent('customfields')),
    });
  });
}

function invoiceFor(books: Books, userid: number, paymentmethod: string, services: Service[]): number {
  const items = services.map(({ id, name, domain, firstpaymentamount }) => ({
    type: 'Hosting',
    relid: id,
    description: domain ? `${name} - ${domain}` : name,
    amount: firstpaymentamount,
  }));
  if (items.every(({ amount }) => amount === 0)) return 0;
  return applyCredit(books, addInvoice(books, { userid, paymentmethod }, items)).id;
}

/** The invoice stays as it is, whatever becomes of the order. */
function settle(books: Books, params: Params, status: 'Active' | 'Cancelled'): Fields {
  const order = books.orders.get(params.integer('orderid') ?? 0);
  if (order?.status !== 'Pending') throw new WhmcsError('Order ID not found or Status not Pending');
  edit(books.orders, order, { status });
  for (const service of books.services.find('orderid', order.id)) {
    if (status === 'Cancelled' || service.status === 'Pending') edit(books.services, service, { status });
  }
  return {};
}

const orderToWire = (books: Books, order: Order): Fields => ({
  ...order,
  amount: money(order.amount),
  paymentstatus: books.invoices.get(order.invoiceid)?.status ?? null,
  lineitems: wrapped(
    'lineitem',
    books.services.find('orderid', order.id).map((service) => ({
      type: 'product',
      relid: service.id,
      product: `${service.groupname} - ${service.name}`,
      domain: service.domain,
      billingcycle: service.billingcycle,
      amount: `¥${money(service.firstpaymentamount)}`,
      status: service.status,
    })),
  ),
});

export const orderActions: Actions = {
  AddOrder: write((books, params) => {
    const { id: clientid, status } = rowOr(books.clients, params.integer('clientid'), 'Client ID Not Found');
    if (status === 'Closed') throw new WhmcsError('Unable to add order when client status is Closed');
    const paymentmethod = checkGateway(params.text('paymentmethod'));
    const orderid = nextId(books, 'orders');
    const services = addLines(books, params, { clientid, orderid, paymentmethod });
    if (services.length === 0) throw new WhmcsError('No items added to cart so order cannot proceed');
    const invoiceid = params.flag('noinvoice') ? 0 : invoiceFor(books, clientid, paymentmethod, services);
    books.orders.put(orderid, {
      id: orderid,
      ordernum: 7_000_000_000 + orderid,
      userid: clientid,
      date: tokyoNow(),
      status: 'Pending',
      amount: services.reduce((sum, { firstpaymentamount }) => sum + firstpaymentamount, 0),
      paymentmethod,
      invoiceid,
      promocode: params.text('promocode') ?? '',
      // `notes` is not a documented parameter, so it is dropped.
      notes: '',
    });
    const serviceids = services.map(({ id }) => id).join(',');
    return {
      orderid,
      serviceids,
      productids: serviceids,
      addonids: '',
      domainids: '',
      invoiceid: String(invoiceid),
    };
  }),

  AcceptOrder: write((books, params) => settle(books, params, 'Active')),

  CancelOrder: write((books, params) => settle(books, params, 'Cancelled')),

  GetOrders: read((books, params) => {
    const [id, userid, status] = [params.integer('id'), params.integer('userid'), params.text('status')];
    let candidates: Order[];
    if (id) candidates = [books.orders.get(id) ?? []].flat();
    else candidates = userid ? books.orders.find('userid', userid) : [...books.orders.values()];
    const orders = candidates.filter(
      (order) => (!userid || order.userid === userid) && (!status || order.status === status),
    );
    return paged(params, 'order', orders.reverse(), (order) => orderToWire(books, order));
  }),
};
