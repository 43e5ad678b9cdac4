// What the tests of a line's life share.
export const ADD_QUOTA = { provider: 'freebit', operation: '/master/addSpec/', times: 1 };
export const CAPTURE = { provider: 'whmcs', operation: 'CapturePayment', times: 1 };
export const CANCEL = { provider: 'freebit', operation: '/master/cnclAcnt/', times: 1 };
export const ADD_ESIM = { provider: 'freebit', operation: '/mvno/esim/addAcnt/', times: 1 };

export const now = () => ({ scheduledAt: new Date().toISOString() });
export const refusal = ({ status, body }) => [status, body.code];
export const statuses = (records) => records.map(({ status }) => status);
export const sends = async (person, { operation }) =>
  (await person.calls()).filter((call) => call.operation === operation).length;

export async function money(person) {
  const { invoices, transactions, clients, lines } = await person.holdings();
  return {
    invoices: statuses(invoices),
    charged: transactions.map(({ amountin }) => amountin),
    credit: Number(clients[0].credit),
    added: lines[0].quotaAdditions.map(({ quota }) => quota),
  };
}
