// What staff can do in WHMCS and at Freebit, with the hooks that WHMCS sends for it.
import { ok } from '../../support/http.js';
import { addDays, today } from '../calendar.js';
import { hasLiveLine, mend, note, noteBreak, noteSideEffects } from '../record.js';

const LOST_HOOKS = 0.2;

/** By the status that a service is saved with. */
const EVENTS = {
  Active: 'ServiceActivated',
  Suspended: 'ServiceSuspended',
  Terminated: 'ServiceTerminated',
  Cancelled: 'ServiceTerminated',
};

/** False if the hook is lost. */
export async function hook(life, event, details = {}) {
  const { world, customer, random } = life;
  if (!life.isMending && random.chance(LOST_HOOKS)) {
    life.count('lose-hook');
    life.tell(`loses the hook ${event}`, { who: 'whmcs' });
    return false;
  }
  ok(await world.hook(event, { clientId: customer.clientId, ...details }));
  return true;
}

export const inWhmcs = async ({ world }, method, path, body = {}) =>
  ok(await world.sandbox.http[method](`/sandbox/whmcs/${path}`, body));

export const editLine = async ({ world }, { msisdn }, changes) =>
  ok(await world.sandbox.http.patch(`/sandbox/freebit/lines/${msisdn}`, changes));

/** The customer's pages in WHMCS. */
export async function lookUp({ world, customer: { clientId } }) {
  const { whmcs } = await world.sandbox.state();
  const services = whmcs.services.filter(({ clientid }) => clientid === clientId);
  const invoices = whmcs.invoices.filter(({ userid }) => userid === clientId);
  const serviceOf = ({ serviceId }) => services.find(({ id }) => id === serviceId);

  function firstUninvoicedDay(holding) {
    const lines = invoices.flatMap(({ items }) => items).filter(({ relid }) => relid === holding.serviceId);
    const ends = lines.flatMap(({ description }) => {
      const [, day, month, year] = / - (\d\d)\/(\d\d)\/(\d{4})\)/.exec(description) ?? [];
      return year ? addDays(`${year}-${month}-${day}`, 1) : [];
    });
    return [serviceOf(holding).nextduedate, ...ends].sort().at(-1);
  }
  const client = whmcs.clients.find(({ id }) => id === clientId);
  return { client, services, invoices, serviceOf, firstUninvoicedDay };
}

/** Saves a service's page, on which `status` is always sent. False if the hook is lost. */
export async function saveService(life, { serviceId }, status, changes = {}) {
  await inWhmcs(life, 'patch', `services/${serviceId}`, { status, ...changes });
  return hook(life, EVENTS[status] ?? 'ServiceEdited', { serviceId });
}

/** What a customer pays for an amount in WHMCS. */
export const withTax = ({ record }, amount) => (record.tax === 'exclusive' ? (amount * 11) / 10 : amount);

export async function setPrice(life, plan, recurringamount) {
  const { serviceOf, firstUninvoicedDay } = await lookUp(life);
  note(plan, 'price', { price: withTax(life, recurringamount), from: firstUninvoicedDay(plan) });
  await saveService(life, plan, serviceOf(plan).status, { recurringamount });
}

/** For a live line whose service has stopped being billed. */
export function noteUnbilled({ customer, action }, plan) {
  noteBreak(customer, action, ['line-unbilled'], plan);
  noteSideEffects(customer, action);
}

/** Kaitsu ends a SIM plan's line when it hears of this. */
export async function endService(life, plan, status = 'Terminated') {
  note(plan, 'ended', { by: 'staff' });
  for (const kind of ['line-ended', 'price-unexplained']) mend(life.customer, kind, plan);
  const isHeard = await saveService(life, plan, status, { terminationdate: today() });
  if (!hasLiveLine(plan)) return;
  if (isHeard) note(plan, 'line-ended', { by: 'staff' });
  else noteUnbilled(life, plan);
}

export async function restoreService(life, plan) {
  note(plan, 'restored');
  await saveService(life, plan, 'Active', { terminationdate: '0000-00-00' });
}

/** Runs a command on the customer's login that must end its sessions. */
export async function endSessionsWith(life, name, ...options) {
  const api = await life.browser.api();
  await command(life, name, life.customer.loginEmail, ...options);
  if ((await api?.get('/api/me'))?.status === 200) life.fail(5, `a session outlives \`kaitsu ${name}\``);
  life.browser.forgetSession();
}

/** Runs a `kaitsu` command, which must succeed. */
export async function command({ world }, ...words) {
  const { code, stdout, stderr } = await world.kaitsu(...words.map(String));
  if (code !== 0) throw new Error(`kaitsu ${words.join(' ')} failed: ${stderr || stdout}`);
  return stdout;
}
