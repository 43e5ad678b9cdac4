// Providers fail now and then. Each fault is tied to one request's id, so it strikes no other customer.
import { HOUR } from '../calendar.js';

const ODDS = 0.15;

/** A stall costs real seconds, so it is rare. */
const FAULTS = {
  'drop-reply': 6,
  'cut-body': 2,
  '5xx-page': 2,
  'html-200': 1,
  refuse: 3,
  403: 1,
  'apply-then-stall': 0.3,
  stall: 0.2,
};

const SETTLING = ['UpdateClientProduct', 'CreateInvoice', 'AddCredit', 'CapturePayment', 'GetInvoices'];

/** The calls that are worth failing, by kind of request. Those that start with a slash are Freebit's. */
const CALLS = {
  order: ['AddOrder', 'AcceptOrder', 'CapturePayment', 'UpdateClient', '/addAcnt/', '/addAcnt/'],
  'top-up': ['CreateInvoice', 'CapturePayment', '/addSpec/', '/addSpec/'],
  'change-plan': ['/changePlan/', '/changePlan/', ...SETTLING],
  features: ['/talkoption/', 'AddOrder', 'AcceptOrder', ...SETTLING],
  cancel: ['/cnclAcnt/', '/cnclAcnt/', 'UpdateInvoice', ...SETTLING],
  'reissue-esim': ['/addAcnt/', 'UpdateClientProduct'],
};

/** Sometimes arms a fault for a request that is about to be sent, and returns it. */
export async function strike(life, kind, requestId) {
  const { random, world } = life;
  if (!CALLS[kind] || !random.chance(ODDS)) return undefined;
  const operation = random.pick(CALLS[kind]);
  const call = { provider: operation.startsWith('/') ? 'freebit' : 'whmcs', operation, requestId };
  const isOutage = random.chance(0.2);
  const fault = isOutage ? { fault: '5xx-page' } : { fault: random.choose(FAULTS), times: 1 };
  await world.sandbox.fault({ ...call, ...fault });
  life.tell(`will answer ${operation} with ${fault.fault}${isOutage ? ' for hours' : ''}`, {
    who: call.provider,
  });
  return { operation, ...fault, ...(isOutage && { lastsMs: random.between(1, 30) * HOUR }) };
}

/** Whether the request's fault had struck. */
export async function clearFaults(life, requestId) {
  const armed = (await life.world.sandbox.faults()).find((fault) => fault.requestId === requestId);
  if (!armed) return false;
  await life.world.sandbox.clearFaults(requestId);
  if (armed.hits > 0) life.count(armed.times ? 'fail-once' : 'fail-for-hours');
  return armed.hits > 0;
}

/** An outage is counted from when its request falls due. */
export function endOutageLater(life, request) {
  const { fault, dueAt } = request;
  if (fault?.lastsMs) life.at(Math.max(dueAt, life.instant) + fault.lastsMs, 'end-outage', request);
}
