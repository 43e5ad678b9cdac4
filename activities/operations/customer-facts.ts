import { hasLoginEmail } from '../../domain/access/standing.ts';
import type { Service } from '../../domain/billing.ts';
import { dependentServices } from '../../domain/billing/add-ons.ts';
import { groupBy } from '../../domain/group-by.ts';
import { numbersNamedBy } from '../../domain/lines/copies.ts';
import type { Ownership } from '../../domain/lines/ownership.ts';
import type { Batch } from '../../domain/operations/audit.ts';
import type { CustomerFacts, ListedOrder } from '../../domain/operations/facts.ts';
import type { Finding } from '../../domain/operations/finding.ts';
import { numbersToRead, type HeldNumber } from '../../domain/operations/line-facts.ts';
import type { Records } from '../../domain/operations/records.ts';
import { recordsInHand, touches, unfinishedOrderIds } from '../../domain/operations/review.ts';
import { workflowIds } from '../../domain/ids.ts';
import type { Store } from '../../store/index.ts';
import { isChangingEmail } from '../account/email-in-portal.ts';
import type { Dependencies } from '../dependencies.ts';

const unique = <T extends { id: unknown }>(records: T[]): T[] => [
  ...new Map(records.map((record) => [record.id, record])).values(),
];

const currentThenNewest = (a: Ownership, b: Ownership): number =>
  (b.endedAt ?? Number.MAX_SAFE_INTEGER) - (a.endedAt ?? Number.MAX_SAFE_INTEGER) || b.id - a.id;

const orderKeys = ({ id, whmcsOrderId }: ListedOrder) => [
  id.toLowerCase(),
  ...(whmcsOrderId ? [whmcsOrderId] : []),
];

const serviceIdsOf = (rows: Ownership[]): number[] => rows.flatMap(({ serviceId }) => serviceId ?? []);

/** A customer's own records, as WHMCS and Salesforce list them. */
async function loadOwnRecords(
  { auditWorkspace: { copies }, users, settlements }: Store,
  { snapshot, clientIds }: Batch,
) {
  const { position, client, account, servicesOfClient, ordersOfClient } = await copies.get(snapshot, {
    position: ['clients'],
    client: clientIds,
    account: clientIds,
    servicesOfClient: clientIds,
    ordersOfClient: clientIds,
  });
  const logins = await users.loginsOfClients(clientIds);
  const priceChanges = groupBy(
    await settlements.changesOf(clientIds.flatMap(servicesOfClient).map(({ id }) => id)),
    ({ serviceId }) => serviceId,
  );
  const ifAbsent = position('clients')[0]?.isDone ? 'deleted' : 'unknown';
  return clientIds.map(
    (
      clientId,
    ): Omit<
      CustomerFacts,
      'relatedServices' | 'ownerships' | 'lines' | 'catalog' | 'productKinds' | 'priceBookRate'
    > => ({
      clientId,
      client: client(clientId)[0] ?? ifAbsent,
      login: logins.find(({ whmcsClientId }) => whmcsClientId === clientId),
      account: account(clientId)[0],
      services: servicesOfClient(clientId),
      orders: ordersOfClient(clientId),
      priceChanges: servicesOfClient(clientId).flatMap(({ id }) => priceChanges.get(id) ?? []),
    }),
  );
}

/** Adds to each customer the numbers that it names or has held, and the registry's rows for those. */
async function withOwnerships<T extends { clientId: number; services: Service[]; orders: ListedOrder[] }>(
  { lineRegistry }: Store,
  customers: T[],
) {
  const held = [
    ...(await lineRegistry.ofClients(customers.map(({ clientId }) => clientId))),
    ...(await lineRegistry.ofServices(customers.flatMap(({ services }) => services.map(({ id }) => id)))),
    ...(await lineRegistry.ofOrders(customers.flatMap(({ orders }) => orders.map(({ id }) => id)))),
  ];
  const withNumbers = customers.map((customer) => {
    const serviceIds = new Set<number | undefined>(customer.services.map(({ id }) => id));
    const rows = held.filter(
      ({ clientId, serviceId, sfOrderId }) =>
        clientId === customer.clientId ||
        serviceIds.has(serviceId) ||
        customer.orders.some(({ id }) => id === sfOrderId),
    );
    const numbers = new Set([
      ...rows.map(({ msisdn }) => msisdn),
      ...customer.services.flatMap(numbersNamedBy),
    ]);
    return { ...customer, numbers: [...numbers] };
  });
  const rows = await lineRegistry.ofNumbers(withNumbers.flatMap(({ numbers }) => numbers));
  const byNumber = groupBy(rows, ({ msisdn }) => msisdn);
  return withNumbers.map((customer) => ({
    ...customer,
    ownerships: customer.numbers.flatMap((msisdn) => byNumber.get(msisdn) ?? []).sort(currentThenNewest),
  }));
}

/** The facts of a batch, from the audit's copies and Kaitsu's own tables, in as many queries however large it is. */
export async function loadFacts(store: Store, batch: Batch): Promise<CustomerFacts[]> {
  const { auditId, snapshot } = batch;
  const { copies } = store.auditWorkspace;
  const customers = await withOwnerships(store, await loadOwnRecords(store, batch));
  const allNumbers = customers.flatMap(({ numbers }) => numbers);
  const { servicesNaming, service, servicesOfOrder } = await copies.get(snapshot, {
    servicesNaming: allNumbers,
    service: customers.flatMap(({ ownerships }) => serviceIdsOf(ownerships)),
    servicesOfOrder: customers.flatMap(({ orders }) => orders.flatMap(orderKeys)),
  });
  const { line, ...priceBook } = await copies.get(auditId, {
    line: allNumbers,
    catalog: ['all'],
    productKinds: ['all'],
    priceBookRate: ['all'],
  });
  const [catalog = []] = priceBook.catalog('all');
  const [productKinds = []] = priceBook.productKinds('all');
  const [priceBookRate = 0] = priceBook.priceBookRate('all');

  return customers.map(({ numbers, ...customer }) => ({
    ...customer,
    relatedServices: unique([
      ...numbers.flatMap(servicesNaming),
      ...serviceIdsOf(customer.ownerships).flatMap(service),
      ...customer.orders.flatMap(orderKeys).flatMap(servicesOfOrder),
    ]).filter(({ clientId }) => clientId !== customer.clientId),
    lines: new Map(numbers.flatMap((msisdn) => line(msisdn).map((reading) => [msisdn, reading] as const))),
    catalog,
    productKinds,
    priceBookRate,
  }));
}

/** A customer's facts, with what decides which of them count. */
export interface AuditedCustomer {
  facts: CustomerFacts;
  findings: Finding[];
  /** What an order or a change is at work on. */
  inHand: Records[];
  /** The numbers that Freebit has yet to be asked about. */
  unread: string[];
}

export async function loadCustomers(
  { store, runs }: Pick<Dependencies<'workflows'>, 'store' | 'runs'>,
  batch: Batch,
): Promise<AuditedCustomer[]> {
  const allFacts = await loadFacts(store, batch);
  const allFindings = await store.findings.ofClients(batch.clientIds);
  const changing = await store.lineOperations.underWay(
    allFacts.flatMap(({ services, ownerships }) => [
      ...services.map(({ id }) => id),
      ...serviceIdsOf(ownerships),
    ]),
    batch.startedAt,
  );

  const customers: AuditedCustomer[] = [];
  for (const facts of allFacts) {
    const inHand: Records[] = changing.map(({ serviceId, msisdn }) => ({ serviceId, msisdn }));
    if (changing.some(({ clientId }) => clientId === facts.clientId))
      inHand.push(...dependentServices(facts.services, facts.catalog).map(({ id }) => ({ serviceId: id })));
    for (const sfOrderId of unfinishedOrderIds(facts)) {
      const stage = await runs.openStage(workflowIds.order(sfOrderId));
      if (stage) inHand.push(...recordsInHand(sfOrderId, stage, facts));
    }
    const { login, client, clientId } = facts;
    if (login && typeof client === 'object' && !hasLoginEmail(client, login))
      facts.isChangingEmail = await isChangingEmail({ store, runs }, clientId);
    const findings = allFindings.filter(({ clientId }) => clientId === facts.clientId);
    const isInHand = touches(inHand);
    const hasFinding = touches(findings.map(({ records }) => records));
    const isInDoubt = ({ msisdn, serviceId }: HeldNumber): boolean =>
      (serviceId !== undefined && serviceId === batch.serviceId) || hasFinding({ msisdn });
    const unread = numbersToRead(facts, isInDoubt).filter(
      (msisdn) => !facts.lines.has(msisdn) && !isInHand({ msisdn }),
    );
    customers.push({ facts, findings, inHand, unread });
  }
  return customers;
}
