import { httpClient, ok } from './http.js';

const ownedBy = (clientIds) => (record) => clientIds.includes(String(record.userid ?? record.clientid));

/** What staff and tests can do to the providers, and see in them. `inProcess` is the sandbox, if it runs here. */
export function sandboxClient(url, inProcess) {
  const http = httpClient(url);
  const state = async () => inProcess?.state() ?? ok(await http.get('/sandbox/state'));
  const edit = async (type, id, fields) => ok(await http.patch(`/sandbox/salesforce/${type}/${id}`, fields));

  return {
    http,
    state,
    edit,
    create: async (type, fields) => ok(await http.post(`/sandbox/salesforce/${type}`, fields)).id,
    approve: (sfOrderId) => edit('Order', sfOrderId, { Status: 'Approved' }),
    addCard: async (email) => ok(await http.post('/sandbox/whmcs/pay-methods', { email })),
    removeCard: async (email) => ok(await http.delete('/sandbox/whmcs/pay-methods', { email })),
    mail: async (to) => ok(await http.get(`/sandbox/mail${to ? `?to=${encodeURIComponent(to)}` : ''}`)),
    calls: async (requestId) =>
      ok(await http.get(`/sandbox/calls${requestId ? `?requestId=${requestId}` : ''}`)),
    profile: async (profile) => ok(await http.put('/sandbox/profile', { profile })),
    fault: async (fault) => ok(await http.post('/sandbox/faults', fault)).id,
    faults: async () => ok(await http.get('/sandbox/faults')),
    clearFaults: async (requestId) =>
      ok(await http.delete(`/sandbox/faults${requestId ? `?requestId=${requestId}` : ''}`)),
    /** Everything that the three providers hold for one customer. */
    holdings: async (customer) => holdingsIn(await state(), customer),
  };
}

export function holdingsIn({ salesforce, whmcs, freebit }, { email, eid }) {
  const accounts = salesforce.Account.filter((account) => account.PersonEmail === email);
  const inAccounts = (record) => accounts.some(({ Id }) => Id === record.AccountId);
  const sfOrders = salesforce.Order.filter(inAccounts);
  const clients = whmcs.clients.filter((client) => client.email === email);
  const isOwn = ownedBy(clients.map(({ id }) => String(id)));
  return {
    accounts,
    sfOrders,
    sfItems: salesforce.OrderItem.filter((item) => sfOrders.some(({ Id }) => Id === item.OrderId)),
    cases: salesforce.Case.filter((record) => inAccounts(record) || record.SuppliedEmail === email),
    clients,
    orders: whmcs.orders.filter(isOwn),
    services: whmcs.services.filter(isOwn),
    invoices: whmcs.invoices.filter(isOwn),
    transactions: whmcs.transactions.filter(isOwn),
    credits: whmcs.credits.filter(isOwn),
    lines: freebit.lines.filter((line) => line.eid === eid),
  };
}
