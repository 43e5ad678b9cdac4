import { paged, read, write, type Actions } from './action.ts';
import { edit, nextId, today, type Books } from './books.ts';
import { checkGateway } from './installation.ts';
import { addInvoice, applyCredit } from './invoices.ts';
import { fieldValues, type Params } from './params.ts';
import { firstPeriod, serviceLine, type NewItem } from './periods.ts';
import { findProduct, type Product } from './products.ts';
import { appliesTo, discountOn, usablePromotion } from './promotions.ts';
import type { Client, Order, Promotion, Service } from './records.ts';
import { addService, CYCLES, ownCycle, storedOptions } from './services.ts';
import { priceFor } from './tax.ts';
import { money, NO_DATE, rowOr, sum, WhmcsError, wrapped, type Fields } from './wire.ts';

interface Cart {
  client: Client;
  orderid: number;
  paymentmethod: string;
  promotion?: Promotion;
}

/** What was sent for one line of the order. */
type Sent = (name: string) => string | undefined;

function linePrice(books: Books, { client }: Cart, product: Product, sent: Sent): number {
  const override = books.profile.has('own-prices') ? NaN : parseFloat(sent('priceoverride') ?? '');
  const price = (Number.isFinite(override) ? override : product.price) * (Number(sent('qty')) || 1);
  return product.tax ? priceFor(books, client, price) : price;
}

/** Makes the line's service, which is due at once, and returns it with what the invoice says of it. */
function addLine(
  books: Books,
  cart: Cart,
  product: Product,
  sent: Sent,
): { service: Service; items: NewItem[] } {
  const dates = {
    billingcycle: CYCLES.get(sent('billingcycle') ?? '') ?? ownCycle(product),
    regdate: today(books),
  };
  const price = linePrice(books, cart, product, sent);
  const { amount, nextduedate } = firstPeriod(books, product, dates, price);
  const promotion = cart.promotion && appliesTo(cart.promotion, product.pid) ? cart.promotion : undefined;
  const discount = promotion ? discountOn(books, promotion, amount) : 0;
  const lastingDiscount = promotion?.recurring ? discountOn(books, promotion, price) : 0;
  const service = addService(books, product, {
    ...dates,
    clientid: cart.client.id,
    orderid: cart.orderid,
    paymentmethod: cart.paymentmethod,
    qty: Number(sent('qty')) || 1,
    firstpaymentamount: sum([amount, -discount]),
    recurringamount: nextduedate ? sum([price, -lastingDiscount]) : 0,
    promoid: promotion?.id ?? 0,
    nextduedate: nextduedate ? dates.regdate : NO_DATE,
    domain: sent('domain') ?? '',
    configoptions: storedOptions(books, fieldValues(sent('configoptions'))),
    customfields: fieldValues(sent('customfields')),
  });
  const line = serviceLine(books, service, amount, nextduedate);
  const setup = {
    type: 'Setup',
    relid: service.id,
    description: `${product.name} Setup Fee`,
    taxed: line.taxed,
  };
  const items = product.setupfee > 0 ? [{ ...setup, amount: product.setupfee }, line] : [line];
  if (!promotion || discount === 0) return { service, items };
  const description = `Promotional Code: ${promotion.code}`;
  const promoLine = {
    type: 'PromoHosting',
    relid: service.id,
    description,
    amount: -discount,
    taxed: line.taxed,
  };
  return { service, items: [...items, promoLine] };
}

function addOrder(books: Books, params: Params, cart: Cart): Order {
  const { client, orderid, paymentmethod } = cart;
  // A line whose product does not exist is left out, and nothing is said.
  const lines = [...params.array('pid')].flatMap(([index, pid]) => {
    const product = findProduct(books, Number(pid));
    return product ? addLine(books, cart, product, (name) => params.array(name).get(index)) : [];
  });
  if (lines.length === 0) throw new WhmcsError('No items added to cart so order cannot proceed');
  const items = lines.flatMap((line) => line.items);
  const invoice =
    params.flag('noinvoice') || items.every(({ amount }) => amount === 0)
      ? undefined
      : applyCredit(books, addInvoice(books, { userid: client.id, paymentmethod }, items));
  const promotion = lines.some(({ service }) => service.promoid) ? cart.promotion : undefined;
  if (promotion) edit(books.promotions, promotion, { uses: promotion.uses + 1 });
  return books.orders.put(orderid, {
    id: orderid,
    ordernum: 7_000_000_000 + orderid,
    userid: client.id,
    date: books.now(),
    status: 'Pending',
    amount: sum(invoice ? [invoice.subtotal, invoice.tax] : items.map(({ amount }) => amount)),
    paymentmethod,
    invoiceid: invoice?.id ?? 0,
    promocode: promotion?.code ?? '',
    promotype: promotion ? `${promotion.recurring ? 'Recurring' : 'One Time'} ${promotion.type}` : '',
    promovalue: promotion ? money(promotion.value) : '',
    // `notes` is not a documented parameter, so it is dropped.
    notes: '',
  });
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
    const client = rowOr(books.clients, params.integer('clientid'), 'Client ID Not Found');
    if (client.status === 'Closed') throw new WhmcsError('Unable to add order when client status is Closed');
    const { id: orderid, invoiceid } = addOrder(books, params, {
      client,
      paymentmethod: checkGateway(params.text('paymentmethod')),
      orderid: nextId(books, 'orders'),
      promotion: usablePromotion(books, client.id, params.text('promocode') ?? ''),
    });
    const serviceids = books.services
      .find('orderid', orderid)
      .map(({ id }) => id)
      .join(',');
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
