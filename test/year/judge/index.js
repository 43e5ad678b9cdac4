// Holds the providers' records, the mail and the API against the script's record. It shares no code with Kaitsu.
import { billOf, unpaidCreditOf } from './bill.js';
import { DAY_MS } from './days.js';
import { addressesOf, letterOf } from './mail.js';
import { YEN } from './money.js';
import * as current from './rules/current.js';
import * as found from './rules/found.js';
import * as own from './rules/own.js';
import * as returned from './rules/returned.js';
import * as served from './rules/served.js';
import * as shown from './rules/shown.js';
import * as told from './rules/told.js';
import { isLive, viewsOf } from './view.js';

/**
 * In the order of their numbers. Each check yields disagreements: `{ text, evidence, kinds, about }`, where the last
 * two say which findings could excuse it. `ofCustomer` and `inPortal` wait while a run is at work on the customer.
 */
const RULES = [own, served, shown, returned, current, told, found];

/** Rule 6 sees to it that this does not last. */
function isBusy({ customer, sfOrders, books }, { stuckRuns }) {
  // An order shows as activated while its charge is still being retried.
  const isUnderWay = ({ kind, outcome, dueAt, wasStruck, endedAt }) =>
    kind === 'order' ? wasStruck && endedAt > Date.now() - DAY_MS : !outcome && dueAt <= Date.now();
  const isAboutThem = ({ workflowId }) =>
    workflowId.endsWith(`-${customer.clientId}`) ||
    sfOrders.some(
      ({ Id, Activation_Status__c }) => workflowId.endsWith(Id) && Activation_Status__c !== 'Failed',
    ) ||
    books.services.some(({ id }) => workflowId.startsWith(`line-${id}-`));
  return (
    customer.requests.some(isUnderWay) ||
    sfOrders.some(({ Activation_Status__c }) => Activation_Status__c === 'Activating') ||
    stuckRuns.some(isAboutThem)
  );
}

const clientIdsOf = ({ clientId, formerClientIds }) => [clientId, ...formerClientIds];

/** What the portal shows changes only with these, and reading it costs a sign-in. */
const portalFacts = ({ customer, items }, { state }) =>
  JSON.stringify([
    [customer.clientId, customer.loginEmail, customer.hasLogin],
    items
      .filter(({ holding }) => holding.kind === 'plan')
      .map(({ holding: { serviceId, msisdn }, line }) => [
        serviceId,
        Boolean(line),
        state.freebit.lines.some((each) => each.account === msisdn && isLive(each)),
      ]),
  ]);

export function createJudge({ world, record }) {
  const memory = {};
  const memories = new Map(record.customers.map((customer) => [customer, {}]));
  const letters = [];

  async function readMail() {
    const { body } = await world.sandbox.http.get(`/sandbox/mail?after=${letters.length}`);
    for (const letter of letters) letter.isNew = false;
    letters.push(...body.map((mail) => ({ ...letterOf(mail), isNew: true })));
  }

  function complete(view, morning) {
    const { customer, books, items } = view;
    const own = memories.get(customer) ?? memories.set(customer, {}).get(customer);
    const facts = JSON.stringify([customer.holdings, customer.requests, customer.money, books]);
    const key = facts + items.map(({ line }) => Boolean(line));
    if (own.unchanged?.key !== key) own.unchanged = { key };
    const addresses = addressesOf(customer);
    return {
      ...view,
      memory: own,
      unchanged: own.unchanged,
      isBusy: isBusy(view, morning),
      letters: letters.filter(({ to }) => addresses.includes(to)),
      findings: morning.findings.filter(
        ({ clientId }) => clientId && clientIdsOf(customer).includes(clientId),
      ),
    };
  }

  async function portalOf(view, morning) {
    const facts = portalFacts(view, morning);
    if (view.isBusy || view.items.length === 0 || view.memory.portalFacts === facts) return undefined;
    view.memory.portalFacts = facts;
    return view.customer.api();
  }

  async function* judgeCustomer(view, morning) {
    const api = await portalOf(view, morning);
    for (const rule of RULES) {
      const disagreements = [
        ...((!view.isBusy && rule.ofCustomer?.(view, morning)) || []),
        ...(rule.always?.(view, morning) ?? []),
        ...((morning.isLast && rule.atEnd?.(view, morning)) || []),
      ];
      for await (const each of (api && rule.inPortal?.(view, api, morning)) || []) disagreements.push(each);
      for (const each of disagreements) if (!found.isExcused(each, view, morning)) yield { rule, ...each };
    }
  }

  async function judge({ day, findings }, isLast) {
    const [state, stuckRuns] = await Promise.all([world.sandbox.state(), world.stuckRuns(), readMail()]);
    const morning = { day, findings, state, stuckRuns, memory, isLast };
    morning.views = viewsOf(record, state).map((view) => complete(view, morning));

    const faults = [];
    const report = (rule, { text, evidence = [] }, customer) =>
      faults.push({ customer, rule: RULES.indexOf(rule) + 1, text, evidence });
    for (const view of morning.views)
      for await (const fault of judgeCustomer(view, morning)) report(fault.rule, fault, view.customer.n);
    for (const rule of RULES)
      for (const fault of [
        ...(rule.ofAll?.(morning) ?? []),
        ...((isLast && rule.atEndOfAll?.(morning)) || []),
      ])
        report(rule, fault);
    return faults;
  }

  const viewOf = async (customer) =>
    viewsOf(record, await world.sandbox.state()).find((view) => view.customer === customer);

  return {
    /** Each returns faults: `{ customer, rule, text, evidence }`. `evidence` is rows of figures to print with it. */
    morning: (morning) => judge(morning, false),
    end: (morning) => judge(morning, true),

    /** In yen: what staff should invoice, or credit if it is below 0, where a finding leaves the sum to them. */
    async difference(customer) {
      const { expected, found } = billOf(await viewOf(customer));
      return Math.floor((expected - found) / YEN);
    },

    /** In yen: the part of the client's credit that staff should remove without a refund. */
    unpaidCredit: async (customer) => Math.floor(unpaidCreditOf(await viewOf(customer)) / YEN),
  };
}
