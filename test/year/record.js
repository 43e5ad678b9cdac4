// The script's own record of a customer: what they had on each day, what they asked for, and what staff or a
// provider broke. It holds facts only. The judge works out what follows from them.
import { today } from './calendar.js';

/** Someone who takes over a number of customer 7 is 1007, then 2007, and plays whenever 7 does. */
export const NEWCOMERS = 1000;

export const newCustomer = (n) => ({
  n,
  email: `customer-${n}@example.jp`,
  password: `Correct-horse-${n}`,
  hasLogin: false,
  formerEmails: [],
  formerClientIds: [],
  story: [],
  /** One for each plan, add-on, option, fee and instalment, each with its `history`. */
  holdings: [],
  /** The orders and line changes that the API has accepted. */
  requests: [],
  breaks: [],
  /** What staff booked by hand, and what became of the card. */
  money: [],
});

export const now = () => ({ on: today(), at: Date.now() });

/** `details` may name another day and instant than the present. */
export const note = (holding, what, details = {}) => holding.history.push({ ...now(), what, ...details });

const lastOf = (holding, whats) => holding.history.findLast(({ what }) => whats.includes(what));

const STATUSES = {
  live: 'active',
  migrated: 'active',
  unsuspended: 'active',
  restored: 'active',
  replaced: 'active',
  suspended: 'suspended',
  ended: 'ended',
  fraud: 'fraud',
  deleted: 'deleted',
};

/** Of its service in WHMCS. */
export const statusOf = (holding) => STATUSES[lastOf(holding, Object.keys(STATUSES)).what];

export const isBilled = (holding) => ['active', 'suspended'].includes(statusOf(holding));

export const skuOf = (holding) => lastOf(holding, ['live', 'migrated', 'plan']).sku;

export const hasLiveLine = (plan) =>
  plan.type === 'SIM' &&
  !plan.history.some(({ what, by }) => what === 'line-ended' || (what === 'ended' && by === 'customer'));

export const plansOf = (customer) => customer.holdings.filter(({ kind }) => kind === 'plan');
export const billedPlans = (customer) => plansOf(customer).filter(isBilled);
export const activePlans = (customer) => plansOf(customer).filter((plan) => statusOf(plan) === 'active');
export const isSim = ({ type }) => type === 'SIM';

/** A plan's add-ons and options that have not been switched off. */
export const extrasOf = (customer, plan) =>
  customer.holdings.filter((holding) => holding.planServiceId === plan.serviceId && isBilled(holding));

export const openRequests = (customer) => customer.requests.filter(({ outcome }) => !outcome);
export const openOrders = (customer) => openRequests(customer).filter(({ kind }) => kind === 'order');
export const openBreaks = (customer) => customer.breaks.filter(({ mendedAt }) => !mendedAt);

/** One finding of one of these `kinds` has to be open next morning. */
export function noteBreak(customer, action, kinds, { serviceId, msisdn, sfOrderId } = {}) {
  customer.breaks.push({ ...now(), action, kinds, must: true, serviceId, msisdn, sfOrderId });
}

/** A SIM plan that is not billed as it should be may leave its options or a family plan behind. */
export const noteSideEffects = (customer, action) =>
  customer.breaks.push({ ...now(), action, kinds: ['add-on-alone', 'family-plan-alone'], must: false });

/** For a morning on which the customer has no finding. */
export const mendSideEffects = (customer) => mend(customer, 'add-on-alone');

/** Mends the open breaks that can explain a kind of finding, of one plan or order or of any. */
export function mend(customer, kind, about) {
  const isAbout = ({ serviceId, sfOrderId }) =>
    about.kind === 'order' ? sfOrderId === about.id : serviceId === about.serviceId;
  for (const broken of openBreaks(customer))
    if (broken.kinds[0] === kind && (!about || isAbout(broken)))
      Object.assign(broken, { mendedOn: today(), mendedAt: Date.now() });
}

export function changeEmail(customer, email) {
  customer.formerEmails.push({ email: customer.email, at: Date.now() });
  customer.email = email;
}

export const nextEmail = ({ n, formerEmails }) => `customer-${n}-${formerEmails.length + 2}@example.jp`;
