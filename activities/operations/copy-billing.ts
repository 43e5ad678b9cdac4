import { log } from '@temporalio/activity';
import type { Service } from '../../domain/billing.ts';
import { orderKeyOf } from '../../domain/ids.ts';
import { numbersNamedBy } from '../../domain/lines/copies.ts';
import { positionAfter, type Batch, type ListPosition, type Page } from '../../domain/operations/audit.ts';
import {
  allServices,
  needsClientDetails,
  NO_CLIENT,
  type CustomerFacts,
  type ListedClient,
} from '../../domain/operations/facts.ts';
import { ProviderError } from '../../providers/call.ts';
import type { Copy } from '../../store/audit-workspace.ts';
import type { Dependencies } from '../dependencies.ts';
import { loadFacts } from './customer-facts.ts';
import { readEachDespiteFaults, thenRest } from './despite-faults.ts';

const PAGES_IN_A_STEP = 10;

const copiesOfClient = ({ id, email, status, creditSen }: ListedClient): Copy[] => [
  { index: 'client', value: id, record: { id, email, status, creditSen } },
];

const copiesOfReading = (clientId: number, client?: ListedClient): Copy[] =>
  client ? copiesOfClient(client) : [{ index: 'client', value: clientId, record: 'deleted' }];

function copiesOfService(record: Service): Copy[] {
  const { id, clientId, orderId } = record;
  const orderKeys = [orderId, orderKeyOf(record)].flatMap((key) => (key ? [key] : []));
  return [
    { index: 'service', value: id, record },
    { index: 'servicesOfClient', value: clientId, id, record },
    ...numbersNamedBy(record).map((value): Copy => ({ index: 'servicesNaming', value, id, record })),
    ...orderKeys.map((value): Copy => ({ index: 'servicesOfOrder', value, id, record })),
  ];
}

interface List<T> {
  name: 'clients' | 'services';
  read: (offset: number) => Promise<Page<T>>;
  copiesOf: (item: T) => Copy[];
  clientOf: (item: T) => number;
}

export function billingCopyActivities({ whmcs, store }: Dependencies<'whmcs'>) {
  const { copies, queue } = store.auditWorkspace;

  async function copyPage<T>(auditId: string, list: List<T>, offset: number): Promise<ListPosition> {
    const { name, read, copiesOf, clientOf } = list;
    const page = await read(offset);
    const [first = '', ...rest] = page.ids.map((id) => `${name}-${id}`);
    const startsKnown = (await copies.get(auditId, { listed: [first] })).listed(first).length > 0;
    // A page that follows a gap is not noted, or the step back could take it for what came before the gap.
    const listed = page.ids.length > 0 && (startsKnown || offset === 0) ? [first, ...rest] : [];
    const unreadable = page.ids.length - page.items.length;
    if (unreadable > 0) log.warn('The audit could not read some rows of a list', { list: name, unreadable });

    const position = positionAfter(offset, page, startsKnown);
    await queue.add(auditId, page.items.map(clientOf));
    await copies.put(auditId, [
      ...page.items.flatMap(copiesOf),
      ...listed.map((value): Copy => ({ index: 'listed', value, record: true })),
      { index: 'position', value: name, record: position },
    ]);
    return position;
  }

  const copyPriceBookRate = (auditId: string): Promise<void> =>
    copies.put(auditId, [{ index: 'priceBookRate', value: 'all', record: whmcs.priceBookRate }]);

  /** Goes on from where the last step, or a crash, left the list. True once it is whole. */
  async function copyPages<T>(auditId: string, list: List<T>): Promise<boolean> {
    const saved = await copies.get(auditId, { position: [list.name] });
    let [position = { offset: 0, isDone: false }] = saved.position(list.name);
    for (let pages = 0; pages < PAGES_IN_A_STEP && !position.isDone; pages++)
      position = await thenRest(() => copyPage(auditId, list, position.offset));
    return position.isDone;
  }

  /** The client with its services, and any others that the earlier facts lead to. */
  async function readCustomer(earlier: CustomerFacts): Promise<Copy[]> {
    const { clientId, ownerships } = earlier;
    const client = clientId === NO_CLIENT ? undefined : await whmcs.findClient(clientId);
    const services = client ? await whmcs.listServices({ clientid: clientId }) : [];
    const others = new Set([
      ...allServices(earlier).map(({ id }) => id),
      ...ownerships.flatMap(({ serviceId }) => serviceId ?? []),
    ]);
    for (const { id } of services) others.delete(id);
    for (const id of others) services.push(...[(await whmcs.findService(id)) ?? []].flat());
    return [...copiesOfReading(clientId, client), ...services.flatMap(copiesOfService)];
  }

  return {
    /** A role that may not list clients leaves the audit with the clients that the other lists name. */
    copyClients: (auditId: string): Promise<boolean> =>
      copyPages(auditId, {
        name: 'clients',
        read: whmcs.pageOfClients,
        copiesOf: copiesOfClient,
        clientOf: ({ id }) => id,
      }).catch((error: unknown) => {
        if (!(error instanceof ProviderError && error.fault.kind === 'misconfigured')) throw error;
        log.warn('The audit goes on without the list of clients', { code: error.fault.code });
        return true;
      }),

    async copyServices(auditId: string): Promise<boolean> {
      await copyPriceBookRate(auditId);
      return copyPages(auditId, {
        name: 'services',
        read: whmcs.pageOfServices,
        copiesOf: copiesOfService,
        clientOf: ({ clientId }) => clientId,
      });
    },

    /** Reads alone each client of whom the list has said too little. Returns those that WHMCS did not give. */
    async copyClientDetails(batch: Batch): Promise<number[]> {
      const wanted = (await loadFacts(store, batch))
        .filter(needsClientDetails)
        .map(({ clientId }) => clientId);
      const read = await readEachDespiteFaults(wanted, async (clientId) =>
        copies.put(batch.snapshot, copiesOfReading(clientId, await whmcs.findClient(clientId))),
      );
      return wanted.filter((clientId) => !read.includes(clientId));
    },

    /** Reads these customers afresh into the batch's snapshot. Returns those whose records WHMCS gave. */
    async copyBillingOf(batch: Batch): Promise<number[]> {
      await copyPriceBookRate(batch.auditId);
      const earlier = await loadFacts(store, { ...batch, snapshot: batch.auditId });
      const read = await readEachDespiteFaults(earlier, async (facts) =>
        copies.put(batch.snapshot, await readCustomer(facts)),
      );
      return read.map(({ clientId }) => clientId);
    },
  };
}

export type BillingCopyActivities = ReturnType<typeof billingCopyActivities>;
