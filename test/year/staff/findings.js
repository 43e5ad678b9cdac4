// Staff work each finding as its Case tells them to. What they need to know besides, they ask the customer.
import { approve, reject } from '../actions/orders.js';
import { today } from '../calendar.js';
import {
  billedPlans,
  extrasOf,
  isBilled,
  mend,
  note,
  now,
  openOrders,
  plansOf,
  statusOf,
} from '../record.js';
import {
  command,
  endService,
  endSessionsWith,
  inWhmcs,
  lookUp,
  restoreService,
  saveService,
  setPrice,
  withTax,
} from './back-office.js';

/** What `kaitsu findings` lists. */
export const openFindings = async (world) =>
  (await world.findings()).map((finding) => ({
    ...finding,
    records: { ...finding.records, clientId: finding.clientId },
  }));

export const isAbout = ({ records: { clientId } }, customer) =>
  clientId !== undefined && [customer.clientId, ...customer.formerClientIds].includes(clientId);

const planIn = ({ records }, customer) =>
  plansOf(customer).findLast(({ serviceId, msisdn }) =>
    records.serviceId ? serviceId === records.serviceId : msisdn === records.msisdn,
  );

async function replaceService(life, plan) {
  const { customer } = life;
  const { service } = plan.history.findLast(({ what }) => what === 'deleted');
  const { id } = await inWhmcs(life, 'post', 'services', { clientid: customer.clientId, ...service });
  for (const extra of customer.holdings) if (extra.planServiceId === plan.serviceId) extra.planServiceId = id;
  note(plan, 'replaced', { serviceId: id, formerServiceId: plan.serviceId, from: service.nextduedate });
  plan.serviceId = id;
  life.tell(`gives the line to the new service ${id}`);
  await command(life, 'assign-line', plan.msisdn, id);
}

async function endPlanOf(life, finding) {
  const plan = planIn(finding, life.customer);
  if (isBilled(plan)) await endService(life, plan);
}

async function relink(life, ...options) {
  await endSessionsWith(life, 'relink', ...options);
  life.customer.loginEmail = life.customer.email;
}

/** Invoices or credits what the customer's books are out by. Staff do that sum as the judge does. */
async function settleByHand(life, { serviceId }) {
  const { customer, judge, record } = life;
  const amount = await judge.difference(customer);
  life.tell(`books ${amount} by hand`);
  if (amount === 0) return;
  customer.money.push({ ...now(), what: 'by-hand', amount, serviceId });
  const { clientId: clientid } = customer;
  const line = { description: 'Settled by hand', amount, taxed: record.tax === 'inclusive' };
  if (amount > 0) await inWhmcs(life, 'post', 'invoices', { userid: clientid, items: [line] });
  else await inWhmcs(life, 'post', 'credits', { clientid, amount: -amount, description: line.description });
}

/** By kind, causes before what follows from them. `says` is the part of the Case's advice that `follow` carries out. */
const ADVICE = {
  'client-moved': {
    says: /kaitsu relink WHO --client ID/,
    async follow(life) {
      await relink(life, '--client', life.customer.clientId, '--email', life.customer.email);
      mend(life.customer, 'client-moved');
    },
  },

  'email-changed': {
    says: /kaitsu relink WHO --email NEW/,
    async follow(life) {
      await relink(life, '--email', life.customer.email);
      mend(life.customer, 'email-changed');
    },
  },

  'line-unbilled': {
    says: /make its service Active, or give it to another service .* save the service as Terminated/,
    async follow(life, finding) {
      const { customer, random } = life;
      const plan = planIn(finding, customer);
      mend(customer, 'line-unbilled', plan);
      if (statusOf(plan) === 'deleted') return replaceService(life, plan);
      const isKept = !customer.closedOn && random.chance(0.5);
      life.tell(isKept ? 'makes the service Active' : 'saves the service as Terminated');
      return isKept ? restoreService(life, plan) : endService(life, plan);
    },
  },

  'line-ended': {
    says: /end the service and its add-ons in WHMCS/,
    async follow(life, finding) {
      const plan = planIn(finding, life.customer);
      const { services } = await lookUp(life);
      const own = services.filter(
        ({ id, domain, status }) =>
          status === 'Active' &&
          (domain.startsWith(`line-${plan.serviceId}-`) ||
            extrasOf(life.customer, plan).some(({ serviceId }) => serviceId === id)),
      );
      for (const { id } of own) await saveService(life, { serviceId: id }, 'Terminated');
      await endPlanOf(life, finding);
    },
  },

  'line-unowned': { says: /If not, end the service in WHMCS/, follow: endPlanOf },

  'price-unexplained': {
    says: /Correct the service's recurring amount .* and any invoice that has billed it/,
    async follow(life, finding) {
      const plan = planIn(finding, life.customer);
      await setPrice(life, plan, plan.formerAmount);
      mend(life.customer, 'price-unexplained', plan);
      await settleByHand(life, plan);
    },
  },

  'order-unreviewed': {
    says: /Set its Status to Approved or Rejected/,
    follow(life, { records }) {
      const order = openOrders(life.customer).find(({ id }) => id === records.sfOrderId);
      return (life.random.chance(0.7) ? approve : reject)(life, order);
    },
  },

  'add-on-alone': {
    says: /If it belongs to a live SIM, put that line's number in its domain/,
    async follow(life, { records: { serviceId } }) {
      const { domain } = (await lookUp(life)).serviceOf({ serviceId });
      const isOwner = (plan) =>
        extrasOf(life.customer, plan).some((extra) => extra.serviceId === serviceId) ||
        plan.history.some(({ formerServiceId }) => domain.startsWith(`line-${formerServiceId}-`));
      const plan = billedPlans(life.customer).find(isOwner);
      if (plan) await saveService(life, { serviceId }, 'Active', { domain: plan.msisdn });
      else await saveService(life, { serviceId }, 'Terminated', { terminationdate: today() });
    },
  },

  'family-plan-alone': {
    says: /move the service to the ordinary product and price/,
    async follow(life, finding) {
      const plan = planIn(finding, life.customer);
      const { serviceOf, firstUninvoicedDay } = await lookUp(life);
      const sku = 'SIM-DATA-VOICE-50GB';
      const price = life.record.prices[sku];
      note(plan, 'plan', { on: firstUninvoicedDay(plan), sku, price });
      await saveService(life, plan, serviceOf(plan).status, {
        sku,
        recurringamount: Math.round(price / withTax(life, 1)),
      });
    },
  },

  'change-unsettled': {
    says: /invoice or credit it in WHMCS, and dismiss this/,
    async follow(life, { id, records }) {
      await settleByHand(life, records);
      await command(life, 'findings', '--dismiss', id);
    },
  },

  'credit-unused': {
    says: /Refund the rest, and remove it from the client.* Do not refund a credit for days whose invoice was then cancelled/,
    async follow(life) {
      const {
        client: { id: clientid, credit: amount },
      } = await lookUp(life);
      const refund = amount - (await life.judge.unpaidCredit(life.customer));
      life.tell(`refunds ${refund} of ${amount}`);
      life.customer.money.push({ ...now(), what: 'refund', amount: refund });
      await inWhmcs(life, 'post', 'credits', { clientid, amount: -amount, description: 'Refunded' });
    },
  },
};

const rank = ({ kind }) => (kind in ADVICE ? Object.keys(ADVICE).indexOf(kind) : Infinity);

export const FINDING_WORK = {
  /** One at a time, since mending a cause may close the others. */
  'work-finding': {
    by: 'staff',
    async play(life) {
      const { customer, world } = life;
      life.hasFindingInHand = false;
      const open = (await openFindings(world)).filter((finding) => isAbout(finding, customer));
      const [finding] = open.sort((a, b) => rank(a) - rank(b));
      if (!finding) return life.tell('finds that it has closed');
      const { id, kind, caseId, detail } = finding;
      life.tell(`${kind}: ${detail}`);

      const { Description } =
        (await world.sandbox.state()).salesforce.Case.find(({ Id }) => Id === caseId) ?? {};
      const isFollowed = life.workedFindings.has(id);
      if (isFollowed || !ADVICE[kind]?.says.test(Description)) {
        life.fail(
          7,
          isFollowed
            ? `the advice for ${kind} was followed, and the finding stays open`
            : `staff have no advice that they can follow for ${kind}: ${detail}`,
        );
        return command(life, 'findings', '--dismiss', id);
      }
      life.workedFindings.add(id);
      life.count(kind, 'worked');
      return ADVICE[kind].follow(life, finding);
    },
  },
};
