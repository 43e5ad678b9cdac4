// Rule 6: each request ends in a result that its customer is told. No run waits for ever without a person knowing.
import { dayOf } from '../days.js';

/** A step is retried for a day before its run asks for a person. */
const PATIENCE_DAYS = 2;
const CARD_PATIENCE_DAYS = 30;

const ORDER_LETTERS = { completed: 'order-activated', failed: 'order-failed', rejected: 'order-closed' };
const CHANGE_LETTERS = { 'top-up': 'topped-up', 'reissue-esim': 'esim-reissued' };

/** Other results need no mail: the portal shows them, which is where the script has read them. */
function letterFor({ kind, outcome }) {
  if (kind === 'order') return ORDER_LETTERS[outcome];
  return outcome === 'failed' ? 'change-failed' : outcome === 'completed' && CHANGE_LETTERS[kind];
}

function* checkLetters({ customer, items, sfOrders, letters }, today) {
  const unclaimed = new Set(letters);
  for (const request of customer.requests) {
    const kind = letterFor(request);
    if (!kind) continue;
    const orderNumber = sfOrders.find(({ Id }) => Id === request.id)?.OrderNumber ?? '';
    const letter = [...unclaimed].find(
      (each) => each.kind === kind && each.at >= request.at - 60_000 && each.subject.includes(orderNumber),
    );
    unclaimed.delete(letter);
    if (!letter && today >= dayOf(request.endedOn) + PATIENCE_DAYS)
      yield { text: `The ${request.kind} ${request.id} is ${request.outcome}, and no ${kind} mail was sent` };
  }
  const repriced = items.filter(({ lostFamilyPrice, isRunning }) => lostFamilyPrice && isRunning);
  if (repriced.length > letters.filter(({ kind }) => kind === 'family-price-ended').length)
    yield { text: `${repriced.at(-1).name} has lost its family price, and no mail says so` };
}

/** What holds a request up that neither its date nor staff's review explains, and for how many days it may. */
function delayOf(request, { sfOrders }, today) {
  if (today < dayOf(request.dueOn ?? request.on)) return undefined;
  if (request.kind !== 'order') return { state: 'due', days: PATIENCE_DAYS };
  const order = sfOrders.find(({ Id }) => Id === request.id);
  if (order?.Status === 'Pending Review') return undefined;
  if (order?.Activation_Error_Code__c === 'PAYMENT_METHOD_MISSING')
    return { state: 'waiting for a card', days: CARD_PATIENCE_DAYS + PATIENCE_DAYS };
  return { state: `${order?.Status}, ${order?.Activation_Status__c}`, days: PATIENCE_DAYS };
}

export function* always(view, { day, stuckRuns, memory }) {
  const today = dayOf(day);
  if (!view.isBusy) yield* checkLetters(view, today);
  memory.delays ??= new Map();
  for (const request of view.customer.requests.filter(({ outcome }) => !outcome)) {
    const { id, kind, serviceId } = request;
    const delay = delayOf(request, view, today);
    const isKnown = stuckRuns.some(
      ({ workflowId }) => workflowId.endsWith(id) || workflowId.startsWith(`line-${serviceId}-`),
    );
    const before = memory.delays.get(id);
    const since = !isKnown && delay && before?.state === delay.state ? before.since : today;
    memory.delays.set(id, { state: delay?.state, since });
    if (today - since >= delay?.days)
      yield { text: `The ${kind} ${id} has been ${delay.state} for ${delay.days} days, and nobody is told` };
  }
}

export function* atEnd({ customer }, { day }) {
  for (const { kind, id, dueOn } of customer.requests.filter(({ outcome }) => !outcome))
    if (!(dueOn >= day)) yield { text: `The ${kind} ${id} never ended` };
}

export function* atEndOfAll({ stuckRuns }) {
  for (const { workflowId, details } of stuckRuns)
    yield { text: `The run ${workflowId} still waits for a person`, evidence: [details] };
}
