// Sets each customer's record beside what the providers hold for that customer.
import { linesOf } from './invoices.js';
import { costOf, fromYen, sum } from './money.js';
import { isSimPlan, lastEntry, tariffsOf } from './prices.js';

export const isLive = (line) => line !== undefined && line.state !== 'obsolete';

const serviceIdsOf = ({ serviceId, history }) =>
  [...history.map(({ formerServiceId }) => formerServiceId), serviceId].filter(Boolean);

/** By SKU, at the price that customers are shown. */
function catalogOf({ Product2, PricebookEntry }, tax) {
  const prices = new Map(PricebookEntry.map(({ Product2Id, UnitPrice }) => [Product2Id, UnitPrice]));
  return new Map(
    Product2.map(({ Id, StockKeepingUnit, WHMCS_Product_Id__c, Freebit_Plan_Code__c }) => [
      StockKeepingUnit,
      {
        pid: Number(WHMCS_Product_Id__c),
        planCode: Freebit_Plan_Code__c,
        price: costOf(prices.get(Id), tax),
      },
    ]),
  );
}

/** The live line of each SIM plan that still has one. A number is its latest holder's, and only on that holder's SIM. */
function linesByHolding({ customers }, lines) {
  const plans = customers.flatMap(({ holdings }) => holdings.filter(isSimPlan));
  const latest = new Map(
    plans.toSorted((a, b) => a.history[0].at - b.history[0].at).map((plan) => [plan.msisdn, plan]),
  );
  const isOwn = (plan, line) =>
    plan && isLive(line) && !lastEntry(plan, 'line-ended') && (plan.eid ?? '') === (line.eid ?? '');
  return new Map(
    lines.flatMap((line) =>
      isOwn(latest.get(line.account), line) ? [[latest.get(line.account), line]] : [],
    ),
  );
}

function booksOf({ clientId, formerClientIds }, whmcs) {
  const rows = (table) => [...formerClientIds, clientId].flatMap((id) => whmcs[table].get(id) ?? []);
  const clients = rows('clients');
  return {
    client: clients.find(({ id }) => id === clientId),
    credit: sum(clients.map(({ credit }) => fromYen(credit))),
    ...Object.fromEntries(
      ['orders', 'services', 'invoices', 'transactions', 'credits'].map((table) => [table, rows(table)]),
    ),
  };
}

/** The script does not learn the service of an add-on. It is the oldest one of that product and plan that is left. */
function findServices({ holdings }, { services, orders }, catalog) {
  const taken = new Set(holdings.flatMap(serviceIdsOf));
  const undone = orders.filter(({ status }) => status === 'Cancelled').map(({ id }) => id);
  const serviceOf = ({ sku, planServiceId }) => {
    const left = services.filter(
      ({ id, pid, orderid }) => pid === catalog.get(sku)?.pid && !taken.has(id) && !undone.includes(orderid),
    );
    const plan = holdings.find((holding) => serviceIdsOf(holding).includes(planServiceId));
    const isPlans = ({ domain }) =>
      plan && (domain === plan.msisdn || serviceIdsOf(plan).some((id) => domain.startsWith(`line-${id}-`)));
    const id = (left.find(isPlans) ?? left[0])?.id;
    taken.add(id);
    return id ? [id] : [];
  };
  return new Map(holdings.map((each) => [each, each.serviceId ? serviceIdsOf(each) : serviceOf(each)]));
}

/** A holding with its tariff, its service, its invoice lines and its line. */
function itemsOf(customer, books, { record, catalog, lines }) {
  const serviceIds = findServices(customer, books, catalog);
  const planOf = ({ planServiceId }) =>
    customer.holdings.find((holding) => serviceIdsOf(holding).includes(planServiceId));
  const terms = { ...record, catalog, planOf, hasLine: (holding) => lines.has(holding) };
  const items = tariffsOf(customer, terms).map((tariff) => {
    const { holding } = tariff;
    const ids = serviceIds.get(holding);
    return {
      ...tariff,
      name: `${tariff.sku} (service ${ids.join(', then ') || 'missing'})`,
      serviceIds: ids,
      service: books.services.find(({ id }) => id === ids.at(-1)),
      product: catalog.get(tariff.sku),
      lines: linesOf(ids, books),
      line: lines.get(holding),
      isOrdered: holding.history[0].what === 'live',
    };
  });
  for (const item of items) {
    item.plan = items.find(({ holding }) => holding === planOf(item.holding));
    // An option that is switched on later has no first invoice of its own.
    if (item.lines[0]?.from > item.from) item.isOrdered = false;
  }
  return items;
}

const OWNER_FIELDS = {
  clients: 'id',
  orders: 'userid',
  services: 'clientid',
  invoices: 'userid',
  transactions: 'userid',
  credits: 'clientid',
};

const groupBy = (rows, field) => {
  const groups = new Map();
  for (const row of rows) groups.set(row[field], [...(groups.get(row[field]) ?? []), row]);
  return groups;
};

/** `state` is one reading of the sandbox. */
export function viewsOf(record, state) {
  const { salesforce, freebit } = state;
  const whmcs = Object.fromEntries(
    Object.entries(OWNER_FIELDS).map(([table, field]) => [table, groupBy(state.whmcs[table], field)]),
  );
  const shared = {
    record,
    catalog: catalogOf(salesforce, record.tax),
    lines: linesByHolding(record, freebit.lines),
  };
  const sfOrders = new Map(salesforce.Order.map((order) => [order.Id, order]));
  return record.customers.map((customer) => {
    const books = booksOf(customer, whmcs);
    const writtenOff = customer.money.filter(({ what }) => what === 'written-off');
    return {
      customer,
      books,
      tax: record.tax,
      items: itemsOf(customer, books, shared),
      sfOrders: customer.requests.flatMap(({ id }) => sfOrders.get(id) ?? []),
      isWrittenOff: ({ id }) => writtenOff.some(({ invoiceId }) => invoiceId === id),
      /** Whether an item had ended already when staff wrote the invoice off. */
      endedBeforeWriteOff: ({ stoppedAt }, { id }) =>
        writtenOff.some(({ invoiceId, at }) => invoiceId === id && stoppedAt < at),
    };
  });
}
