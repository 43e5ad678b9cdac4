// Rule 5: only a customer's present email and present client reach their account. A Closed client buys nothing.
import { isBilled } from '../invoices.js';

export function* ofCustomer({ customer, books, letters }) {
  const { email, formerEmails, closedOn, requests } = customer;
  for (const { to, at, subject } of letters.filter(({ kind, isNew }) => isNew && kind === 'way-in')) {
    const former = formerEmails.findLast((each) => each.email === to);
    if (to !== email && former && at > former.at)
      yield { text: `"${subject}" went to ${to}, which is no longer the customer's address` };
  }
  if (books.client && books.client.email !== email)
    yield { text: `The customer's email is ${email}, and WHMCS has ${books.client.email}` };

  const isPurchase = ({ kind, outcome }) => kind !== 'cancel' && outcome === 'completed';
  for (const { kind, id, endedOn } of requests.filter(isPurchase))
    if (endedOn > closedOn) yield { text: `The ${kind} ${id} was carried out for a Closed client` };
}

/** `api` is signed in as the customer. */
export async function* inPortal({ customer, books }, api) {
  for (const session of customer.formerSessions ?? [])
    if ((await session.get('/api/me')).status === 200) yield { text: 'A session outlives its login' };

  const { status, body } = await api.get('/api/subscriptions');
  if (status !== 200) return;
  const shown = body.subscriptions.map(({ id }) => id);
  const billed = books.services.filter(
    (service) => isBilled(service) && service.clientid === customer.clientId,
  );
  const missing = billed.map(({ id }) => id).filter((id) => !shown.includes(id));
  if (missing.length === 0) return;
  const text = `The portal does not show the services ${missing} of the present client`;
  yield { text, about: { clientId: customer.clientId }, kinds: ['client-moved'] };
}
