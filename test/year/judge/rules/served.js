// Rule 2: each live line has one billed plan, and each billed plan a live line. Add-ons and options follow their plan.
import { dateOf, dayOf } from '../days.js';
import { isBilled, isVoid } from '../invoices.js';
import { isSimPlan } from '../prices.js';
import { isLive } from '../view.js';

const statusOf = (service) => service?.status ?? 'deleted';

function checkSimPlan({ holding: { serviceId, msisdn }, name, service, line }) {
  if (Boolean(line) === isBilled(service)) return undefined;
  return {
    text: `${name} is ${statusOf(service)}, and its line ${msisdn} ${line ? 'is live' : 'has ended'}`,
    about: { serviceId, msisdn },
    kinds: line ? ['line-unbilled'] : ['line-ended', 'line-unowned', 'line-contested'],
  };
}

function checkInstalments({ holding, name, service, lines }) {
  const paid = lines.filter(({ invoice }) => invoice.status === 'Paid').length;
  return (
    isBilled(service) && paid >= holding.instalments && { text: `${name} is paid off, and still billed` }
  );
}

function checkOther({ name, service, isRunning, plan }) {
  if (isRunning === isBilled(service)) return undefined;
  // Staff end a line's add-ons with its plan. Until the line has ended too, that is the plan's disagreement.
  if (isRunning && plan?.line && !isBilled(plan.service)) return undefined;
  return { text: `${name} ${isRunning ? 'is served' : 'has ended'}, and is ${statusOf(service)} in WHMCS` };
}

function check(item) {
  if (item.holding.kind === 'fee') return undefined;
  if (item.holding.kind === 'instalment') return checkInstalments(item);
  return isSimPlan(item.holding) ? checkSimPlan(item) : checkOther(item);
}

/** WHMCS does not invoice a period again, and only a payment moves the due date. */
function checkRenewal({ name, service, lines }) {
  const next = isBilled(service) ? lines.filter(({ from }) => from === dayOf(service.nextduedate)) : [];
  if (next.length === 0 || !next.every(({ invoice }) => isVoid(invoice))) return undefined;
  return {
    text: `${name} will never renew, since its invoice from ${dateOf(next[0].from)} is cancelled`,
    about: { serviceId: service.id },
    kinds: ['change-unsettled'],
  };
}

export function* ofCustomer({ items, books }) {
  yield* items.flatMap((item) => [check(item), checkRenewal(item)]).filter(Boolean);

  const known = items.flatMap(({ serviceIds }) => serviceIds);
  for (const { id, name, status } of books.services.filter(isBilled))
    if (!known.includes(id)) yield { text: `Service ${id}, ${name}, is ${status}, and nobody has it` };
  if (books.client?.disableautocc)
    yield { text: 'The cron is kept from charging, and no order is under way' };
}

export function* ofAll({ state, views }) {
  if (views.some(({ isBusy }) => isBusy)) return;
  // Outsiders get only numbers that a customer has had.
  const numbers = new Set(views.flatMap(({ items }) => items.map(({ holding }) => holding.msisdn)));
  for (const { account } of state.freebit.lines.filter(isLive))
    if (!numbers.has(account)) yield { text: `The line ${account} is live, and no customer has it` };

  const owned = new Set(views.flatMap(({ books }) => books.services));
  for (const service of state.whmcs.services.filter(isBilled))
    if (!owned.has(service)) yield { text: `Service ${service.id} bills a client that is no customer's` };
}
