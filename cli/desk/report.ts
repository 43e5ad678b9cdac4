import type { Client } from '@temporalio/client';
import {
  accountSearchActivities,
  clientSearchActivities,
  localSearchActivities,
} from '../../activities/desk/search.ts';
import type { AccessSettings, LimitName } from '../../api/routes/access/settings.ts';
import { accessIds } from '../../domain/access/ids.ts';
import { hasLogin, solePerson, type Person } from '../../domain/desk/person.ts';
import { FaultError } from '../../domain/faults.ts';
import { withoutKeys } from '../../domain/ids.ts';
import { FINDING_KINDS } from '../../domain/operations/kinds/index.ts';
import type { Providers } from '../../providers/index.ts';
import type { Store } from '../../store/index.ts';
import type { WebUiLinks } from '../../temporal/web-ui.ts';
import { listRuns } from './runs.ts';

const INVOICES_SHOWN = 6;
const AUDIT_ROWS_SHOWN = 50;

interface Sources extends Pick<Providers, 'salesforce' | 'whmcs'> {
  store: Store;
  temporal: Client;
  webUi: WebUiLinks;
  access: AccessSettings;
}

/** Reads one part. If its system is away, the report says so and shows the rest. */
type Reader = <T>(part: string, read: () => Promise<T>) => Promise<T | undefined>;

async function findPerson(who: string, sources: Sources, read: Reader): Promise<Person> {
  const { people, isCertain } = await localSearchActivities(sources).searchLogins(who);
  const searches = [
    accountSearchActivities(sources).searchAccounts,
    clientSearchActivities(sources).searchClients,
  ];
  // An email names someone by itself. For anything else, an outage must not read as "no such customer".
  const search = (find: (who: string) => Promise<Person[]>) =>
    people.length > 0 ? read('Search', () => find(who)) : find(who);
  const others = isCertain ? [] : await Promise.all(searches.map(search));
  const person = solePerson([...people, ...others.flatMap((found) => found ?? [])]);
  if ('code' in person) throw new FaultError(person);
  return person;
}

async function billingOf({ whmcs }: Sources, clientid: number) {
  const client = await whmcs.findClient(clientid);
  if (!client) return { client: null, services: [], invoices: [] };
  const [services, summaries] = await Promise.all([
    whmcs.listServices({ clientid }),
    whmcs.listClientInvoices(clientid),
  ]);
  const invoices = await Promise.all(
    summaries
      .slice(-INVOICES_SHOWN)
      .reverse()
      .map(({ id }) => whmcs.getInvoice(id)),
  );
  return {
    client: {
      id: client.id,
      email: client.email,
      status: client.status,
      customerNumber: client.customerNumber,
    },
    services: services.map(({ id, productName, status, billingCycle, recurringAmount, nextDueDate }) => ({
      id,
      productName,
      status,
      billingCycle,
      recurringAmount,
      nextDueDate,
    })),
    invoices: invoices.map(({ id, invoiceNumber, createdOn, status, amount, items }) => ({
      id,
      invoiceNumber,
      createdOn,
      status,
      amount,
      items: items.map((item) => ({ description: withoutKeys(item.description), amount: item.amount })),
    })),
  };
}

async function salesOf({ salesforce }: Sources, linkedId: string) {
  const id = await salesforce.findSurvivor(linkedId);
  if (!id) return { account: null, orders: [], accountIds: [] };
  const [[account], orders, mergedIds] = await Promise.all([
    salesforce.findAccounts({ id }),
    salesforce.findOrders({ accountId: id }),
    salesforce.listMergedInto(id),
  ]);
  const { email, customerNumber, whmcsClientId, eligibility } = account ?? {};
  return {
    account: { id, email, customerNumber, whmcsClientId, eligibility },
    accountIds: [id, ...mergedIds],
    orders: orders
      .reverse()
      .map(({ id, orderNumber, orderType, status, activationStatus, errorCode, scheduledAt }) => ({
        id,
        orderNumber,
        orderType,
        status,
        activationStatus,
        errorCode,
        scheduledAt,
      })),
  };
}

async function linesOf({ store }: Sources, clientId: number) {
  return (await store.lineRegistry.ofClients([clientId])).map(
    ({ msisdn, serviceId, sfOrderId, startedAt, endedAt }) => ({
      msisdn,
      serviceId,
      sfOrderId,
      since: new Date(startedAt),
      until: endedAt === undefined ? undefined : new Date(endedAt),
    }),
  );
}

async function findingsOf({ store }: Sources, clientId: number) {
  return (await store.findings.ofClients([clientId]))
    .filter(({ status }) => status === 'open')
    .map(({ id, kind, detail, caseId }) => ({
      id,
      kind,
      detail,
      advice: FINDING_KINDS[kind].advice,
      caseId,
    }));
}

async function locksOf({ store, access }: Sources, emails: string[]) {
  const counts = await Promise.all(emails.map((email) => store.locks.of(store.pseudonym(email))));
  return emails.flatMap((email, index) =>
    (counts[index] ?? []).flatMap(({ name, used, endsAt }) => {
      const { points } = name in access.limits ? access.limits[name as LimitName] : access.wrongPasswords;
      return used >= points ? [{ email, name, until: new Date(endsAt) }] : [];
    }),
  );
}

/** All that the support desk may need of one person, who need not have a login. */
export async function reportOn(who: string, sources: Sources) {
  const { store, temporal, webUi } = sources;
  const unread: string[] = [];
  const read: Reader = (part, work) =>
    work().catch(
      (error: unknown) =>
        void unread.push(`${part}: ${error instanceof Error ? error.message : String(error)}`),
    );

  const person = await findPerson(who, sources, read);
  const { userId, whmcsClientId, sfAccountId } = person;
  const [billing, sales] = await Promise.all([
    whmcsClientId ? read('WHMCS', () => billingOf(sources, whmcsClientId)) : undefined,
    sfAccountId ? read('Salesforce', () => salesOf(sources, sfAccountId)) : undefined,
  ]);
  // After a change by staff, the customer may have tried either address.
  const emails = [...new Set([person.email, billing?.client?.email].flatMap((email) => email ?? []))];
  const emailHashes = emails.map(store.pseudonym);
  const orderIds = sales?.orders.map(({ id }) => id) ?? [];
  const rows = await store.audit.about(userId, [...emailHashes, ...orderIds], AUDIT_ROWS_SHOWN);
  // A reset's run has a random id, which its audit row shares.
  const workflowIds = rows.map(({ id }) => id).filter((id) => id.startsWith(accessIds.passwordReset('')));
  // A run keeps the id that the Account had when it began.
  const sfAccountIds = [...new Set([sfAccountId ?? [], sales?.accountIds ?? []].flat())];
  const [locks, runs] = await Promise.all([
    read('Locks', () => locksOf(sources, emails)),
    read('Runs', () => listRuns(temporal, webUi, { sfAccountIds, emailHashes, workflowIds })),
  ]);
  await store.audit.record({
    action: 'customer-viewed',
    userId,
    subject: emailHashes[0] ?? sfAccountId ?? `client-${whmcsClientId}`,
  });

  return {
    ...person,
    hasLogin: hasLogin(person),
    client: billing?.client,
    account: sales?.account,
    orders: sales?.orders,
    services: billing?.services,
    invoices: billing?.invoices,
    locks,
    lines: whmcsClientId ? await linesOf(sources, whmcsClientId) : [],
    findings: whmcsClientId ? await findingsOf(sources, whmcsClientId) : [],
    runs,
    audit: rows.map(({ at, action, ip, requestId }) => ({ at, action, ip, requestId })),
    unread,
  };
}

export type Report = Awaited<ReturnType<typeof reportOn>>;
