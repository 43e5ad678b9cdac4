// Rule 1: nothing that is done for, by or to one customer changes another's line, service, invoice or login.
// So each line is as its own customer left it, and nobody is shown or sent what is another's.
import { isSimPlan, lastEntry } from '../prices.js';
import { isLive } from '../view.js';

const OPTIONS = { voiceMail: 'VOICE-MAIL', callWaiting: 'CALL-WAITING' };
const ON = '10';

function* checkLine(plan, { customer, items }) {
  const { holding, line, product, name, serviceIds } = plan;
  const about = { serviceId: holding.serviceId, msisdn: holding.msisdn };
  if (!line) {
    if (!lastEntry(holding, 'ended', 'line-ended'))
      yield { text: `The line ${holding.msisdn} of ${name} has ended or changed its SIM, and nobody asked` };
    return;
  }
  if (product && line.planCode !== product.planCode)
    yield {
      text: `The line ${line.account} of ${name} is on ${line.planCode}`,
      about,
      kinds: ['plan-apart'],
    };

  for (const [flag, word] of Object.entries(OPTIONS)) {
    const isWanted = items.some((item) => item.plan === plan && item.isRunning && item.sku.includes(word));
    if (isWanted !== (line.talkOption?.[flag] === ON)) {
      const text = `The line ${line.account} should have ${flag} ${isWanted ? 'on' : 'off'}`;
      yield { text, about, kinds: ['option-apart'] };
    }
  }

  const bought = customer.requests
    .filter(({ kind, outcome }) => kind === 'top-up' && outcome === 'completed')
    .filter(({ serviceId }) => serviceIds.includes(serviceId))
    .map(({ body }) => body.quotaMb);
  const added = line.quotaAdditions.map(({ quota }) => quota);
  if (bought.join() !== added.join())
    yield { text: `The line ${line.account} got top-ups of [${added}] MB, and its owner bought [${bought}]` };
}

export function* ofCustomer(view) {
  const { customer, items, books, letters } = view;
  for (const plan of items.filter(({ holding }) => isSimPlan(holding))) yield* checkLine(plan, view);

  const ownIds = [...items.flatMap(({ serviceIds }) => serviceIds), ...books.services.map(({ id }) => id)];
  for (const { id, items: lines } of books.invoices)
    for (const { relid } of lines.filter(({ relid }) => relid && !ownIds.includes(relid)))
      yield { text: `Invoice ${id} bills service ${relid}, which is not this customer's` };

  const own = JSON.stringify([customer.holdings.map(({ msisdn }) => msisdn), customer.requests]);
  for (const { subject, text, kind } of letters.filter((letter) => letter.isNew && letter.kind)) {
    const foreign = text.match(/\b0[6-9]0\d{8}\b/g)?.find((number) => !own.includes(number));
    if (foreign)
      yield { text: `The mail "${subject}" (${kind}) names the line ${foreign}, which is another's` };
  }
}

/** A line that the carrier has given to an outsider stays as it was first seen. */
export function* ofAll({ state, views, memory }) {
  const held = new Set(views.flatMap(({ items }) => items.map(({ line }) => line)));
  const isComing = views.some(({ isBusy }) => isBusy);
  memory.outsiders ??= new Map();
  for (const line of state.freebit.lines) {
    const [first, now] = [memory.outsiders.get(line.iccid), JSON.stringify(line)];
    if (held.has(line)) memory.outsiders.delete(line.iccid);
    else if (first && first !== now) yield { text: `An outsider's line was ${first}, and is now ${now}` };
    else if (isLive(line) && !isComing) memory.outsiders.set(line.iccid, now);
  }
}

/** `api` is signed in as the customer. */
export async function* inPortal({ items, books }, api, { state }) {
  const other = state.whmcs.services.findLast(({ id }) => !books.services.some((own) => own.id === id));
  const { status } = other ? await api.get(`/api/subscriptions/${other.id}/sim`) : {};
  if (status === 200) yield { text: `The portal shows the line of another client's service ${other.id}` };

  for (const { holding, line, service } of items.filter((item) => isSimPlan(item.holding) && item.service)) {
    const { body } = await api.get(`/api/subscriptions/${service.id}/sim`);
    if (!line && body.msisdn && (body.state !== 'cancelled' || body.eid || body.iccid))
      yield {
        text: `Service ${service.id} has lost ${holding.msisdn}, and is shown ${JSON.stringify(body)}`,
      };
    if (line && body.msisdn && body.msisdn !== line.account)
      yield { text: `Service ${service.id} has the line ${line.account}, and is shown ${body.msisdn}` };
  }
}
