// Billing on dates of a test's choosing. The real activities, ledger and WHMCS client run in this process beside the
// sandbox, so that all of them see one date, and each function takes the steps that its workflow takes.
import { MockActivityEnvironment } from '@temporalio/testing';
import { DefaultLogger } from '@temporalio/worker';
import { randomBytes, randomUUID } from 'node:crypto';
import { createActivities } from '../../dist/activities/index.js';
import { Once } from '../../dist/activities/once.js';
import { lineSettings } from '../../dist/cli/settings/lines.js';
import { service } from '../../dist/cli/settings/schema.js';
import { loopback } from '../../dist/cli/stack/environment.js';
import { startSandboxFor } from '../../dist/cli/stack/sandbox.js';
import { createProviders, openAlerts, openStorage } from '../../dist/cli/wiring.js';
import { isInstalment } from '../../dist/domain/billing/add-ons.js';
import { quoteOf } from '../../dist/domain/billing/quote.js';
import * as rules from '../../dist/domain/lines/changes.js';
import { operationKey } from '../../dist/domain/lines/operation.js';
import { readBooks } from '../../dist/providers/books.js';
import { createFindings } from '../../dist/temporal/findings.js';
import { booksOf, daysAfter, today } from './billing.js';
import { ok } from './http.js';
import { sandboxClient } from './sandbox.js';
import { isolate } from './stack.js';

const realNow = Date.now;

function setDate(date) {
  const offset = Date.parse(`${date}T12:00:00+09:00`) - realNow();
  Date.now = () => realNow() + offset;
}

function inActivityContext(activities) {
  const context = new MockActivityEnvironment({}, { logger: new DefaultLogger('ERROR') });
  return Object.fromEntries(
    Object.entries(activities).map(([name, step]) => [name, (...args) => context.run(step, ...args)]),
  );
}

async function openOffice() {
  const { settings, env, client } = await isolate({ SF_EVENTS_ENABLED: 'false' });
  const running = await startSandboxFor(settings, env);
  const { store, db, close } = await openStorage(service.parse(env), { warn() {} });
  const sandbox = sandboxClient(loopback(settings.SANDBOX_PORT));
  const catalog = await createProviders(service.parse(env)).salesforce.listProducts();
  const alerts = openAlerts(service.parse(env), store, client, console);
  const findings = createFindings(store.findings, client);
  return {
    /** A new client with a card, on `date`. Under exclusive tax the price book leaves tax out. */
    async newClient(date, profile = 'plain') {
      setDate(date);
      await sandbox.profile(profile);
      const own = service.parse({
        ...env,
        ...(profile.includes('tax-exclusive') && { PRICE_BOOK_TAX_RATE: '10' }),
      });
      const providers = createProviders(own);
      const steps = inActivityContext(
        createActivities('whmcs', { ...providers, store, findings, alerts, once: new Once(store, 0) }),
      );
      const email = `${randomBytes(6).toString('hex')}@example.jp`;
      const { id } = ok(await sandbox.http.post('/sandbox/whmcs/clients', { email }));
      await sandbox.addCard(email);
      await sandbox.http.patch('/sandbox/whmcs/pay-methods', { clientid: id, expiry_date: '12/49' }).then(ok);
      return clientOf(
        { ...providers, sandbox, store, db, steps, catalog, settings: lineSettings(own) },
        booksOf(sandbox, id),
      );
    },
    close: () => Promise.all([running.close(), close(), client.connection.close()]),
  };
}

function clientOf({ sandbox, whmcs, store, db, steps, catalog, settings }, books) {
  const clientId = books.clientid;
  const lines = new Map();

  async function settle(event) {
    const invoiceId = await steps.settleDifference(event);
    if (invoiceId) await steps.collectDifference(event, invoiceId);
  }

  async function endPlan(end) {
    await steps.endPlanAndAddOns(end, catalog);
    await settle(end);
    const repriced = await steps.repriceFamilyPlan(end, catalog);
    if (repriced) await settle(repriced);
    return repriced;
  }

  /** Lets the days pass, with the cron on each morning. */
  async function waitUntil(date) {
    if (date > today()) await books.cron(date, daysAfter(today(), 1));
    setDate(date);
  }

  /** The change as the API would accept it, and what its preview says. */
  async function ask(check, serviceId, body) {
    const plan = await whmcs.findService(serviceId);
    const line = lines.get(serviceId) ?? { hasVoice: true };
    const now = Date.now();
    const facts = { service: plan, line, settings, priceBookRate: whmcs.priceBookRate, now };
    const change = check(body, facts, check === rules.checkCancellation ? undefined : catalog);
    const held = await readBooks(whmcs, clientId);
    const ids = held.services.map(({ id }) => id);
    const [history, settled] = [
      await store.settlements.changesOf(ids),
      await store.settlements.ofServices(ids),
    ];
    const operation = { ...change, id: randomUUID(), subscription: { serviceId, clientId } };
    const ownerships = await store.lineRegistry.historyOf(ids);
    const quote = quoteOf(change, { plan, line, books: held, catalog, ownerships, history, settled, now });
    await waitUntil(new Date(change.dueAt + 9 * 3_600_000).toISOString().slice(0, 10));
    return { operation, line, quote, event: { key: operationKey(operation), clientId } };
  }

  const dated = (date) => ({
    scheduledAt: date ? `${date}T12:00:00+09:00` : new Date(Date.now()).toISOString(),
  });

  return {
    ...books,
    waitUntil,

    /** Returns the services' ids, in the order of the SKUs. */
    async order(skus, { liveOn = today(), promoCode, meanwhile } = {}) {
      const products = skus.map((sku) => catalog.find((product) => product.sku === sku));
      const items = products.map(({ sku, itemClass, billingCycle, price, whmcsProductId }) => ({
        id: sku,
        isPlan: itemClass === 'Service',
        billingCycle,
        quantity: 1,
        price,
        whmcsProductId,
        configOptions: {},
      }));
      const instalmentIds = products.filter(isInstalment).map(({ sku }) => sku);
      const order = {
        id: randomBytes(9).toString('hex'),
        whmcsClientId: clientId,
        promoCode,
        items,
        instalmentIds,
      };
      const attempt = await store.processes.open(`order-${order.id}`);
      const billing = await steps.addOrder(order, attempt, { holdCharges: true });
      await waitUntil(liveOn);
      await meanwhile?.();
      await steps.acceptOrder(billing);
      await steps.collectFirstInvoice(order, billing, Date.now(), attempt);
      return skus.map((sku) => billing.serviceIds[sku]);
    },

    /** These three return the preview that the customer saw on the day of asking. */
    async changePlan(serviceId, newPlanCode, date) {
      const { operation, quote, event } = await ask(rules.checkPlanChange, serviceId, {
        newPlanCode,
        ...dated(date),
      });
      await steps.changeProduct(operation, Date.now());
      await settle(event);
      return quote;
    },

    async setOptions(serviceId, voice, { meanwhile, beforeEachUpdate } = {}) {
      const { operation, line, quote, event } = await ask(rules.checkFeatures, serviceId, voice);
      await meanwhile?.();
      const { updateService } = whmcs;
      whmcs.updateService = async (...args) => (await beforeEachUpdate?.(), updateService(...args));
      await steps.billOptions(operation, line, Date.now(), catalog);
      whmcs.updateService = updateService;
      await settle(event);
      lines.set(serviceId, { ...line, ...voice });
      return quote;
    },

    async cancel(serviceId, date) {
      const { quote, event } = await ask(rules.checkCancellation, serviceId, dated(date));
      const { msisdn } = (await store.lineRegistry.lineOf(serviceId)) ?? {};
      return { ...quote, repriced: await endPlan({ ...event, serviceId, msisdn, lastDay: today() }) };
    },

    /** As the audit notes it, in the night after today. */
    async loseLine(serviceId) {
      const at = new Date(`${daysAfter(today(), 1)}T04:00:00+09:00`);
      const line = { msisdn: '08000000000', startedAt: at, endedAt: at, endReason: 'line-ended' };
      await db.lineOwnership.create({ data: { ...line, serviceId, clientId } });
    },

    /** As an activation does with `sfOrderId`, and as `assign-line` does without. */
    async giveLine(serviceId, msisdn, sfOrderId) {
      await store.lineRegistry.assign({ msisdn }, { serviceId, clientId });
      await db.lineOwnership.updateMany({ where: { serviceId }, data: { sfOrderId } });
    },

    async settleServices(day = today()) {
      const { ends, events } = await steps.reviewServices(clientId, day, catalog);
      for (const event of events) await settle(event);
      for (const end of ends) await endPlan(end);
    },

    editService: (id, changes) => books.staff('patch', `services/${id}`, changes),
    statuses: async () => (await books.rows('services')).map(({ status }) => status),
    /** Merges the client into a new one, and returns that one's books. */
    async merge() {
      const { id } = await books.staff('post', 'clients', { email: `heir-${clientId}@example.jp` });
      await books.staff('post', `clients/${clientId}/merge`, { into: id });
      return booksOf(sandbox, id);
    },
    recordFinding: (kind, records) => store.findings.record({ kind, clientId, records, detail: '' }),
    async dismissFindings() {
      for (const { id } of await store.findings.ofClients([clientId])) await store.findings.dismiss(id);
    },
    findings: () => store.findings.ofClients([clientId]),
    /** What Kaitsu has credited, without its key. */
    credits: async () =>
      (await books.rows('credits'))
        .filter(({ description }) => description.endsWith(']'))
        .map(({ description, amount }) => [description.replace(/ \[.*\]$/, ''), amount]),
  };
}

export const billed = async (client) =>
  (await client.invoices()).map(({ status, lines, total }) => [status, total, ...lines]);
export const totals = async (client) => (await client.invoices()).map(({ status, total }) => [status, total]);
export const amounts = async (client) => (await client.credits()).map(([, amount]) => amount);

/** One for a test file, whose tests take turns. */
export function useAccounting() {
  const office = {};
  beforeAll(async () => Object.assign(office, await openOffice()));
  afterEach(() => void (Date.now = realNow));
  afterAll(() => office.close?.());
  return office;
}
