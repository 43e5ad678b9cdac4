import { allKinds } from '../../domain/catalog.ts';
import type { Batch } from '../../domain/operations/audit.ts';
import { NO_CLIENT, type CustomerFacts, type ListedOrder } from '../../domain/operations/facts.ts';
import { accountLinks, isAccountLost } from '../../providers/account-links.ts';
import type { Copy } from '../../store/audit-workspace.ts';
import type { Dependencies } from '../dependencies.ts';

const PAGE_SIZE = 500;

export function salesCopyActivities({ salesforce, store }: Dependencies<'salesforce'>) {
  const { copies, queue } = store.auditWorkspace;

  /** Files each Order under the client that its fulfilment would bill, and returns those clients. */
  async function copy(snapshot: string, orders: ListedOrder[]): Promise<number[]> {
    const logins = await store.users.loginsOfAccounts(orders.map(({ accountId }) => accountId));
    const mapped = new Map(logins.map(({ sfAccountId, whmcsClientId }) => [sfAccountId, whmcsClientId]));
    const filed = orders
      .map((record) => {
        const { accountId, namedClientId = NO_CLIENT } = record;
        const value = mapped.get(accountId) ?? namedClientId;
        return { index: 'ordersOfClient', value, id: record.id, record } satisfies Copy;
      })
      .filter(({ value, record }) => value !== NO_CLIENT || record.activationStatus !== 'Not Started');
    await copies.put(snapshot, filed);
    return filed.map(({ value }) => value);
  }

  /** For an Account that a query did not return. A merge is followed. */
  async function traceAccount(id: string): Promise<CustomerFacts['account']> {
    try {
      return (
        await salesforce.findAccounts({ id: await accountLinks(salesforce, store.users).follow(id) })
      )[0];
    } catch (error) {
      if (isAccountLost(error)) return { lost: error.message };
      throw error;
    }
  }

  async function copyAccounts({ snapshot, clientIds }: Batch): Promise<void> {
    const logins = await store.users.loginsOfClients(clientIds);
    const [first, ...rest] = logins.map(({ sfAccountId }) => sfAccountId);
    const accounts = first ? await salesforce.findAccounts({ id: [first, ...rest] }) : [];
    const filed: Copy[] = [];
    for (const { sfAccountId, whmcsClientId } of logins) {
      const record = accounts.find(({ id }) => id === sfAccountId) ?? (await traceAccount(sfAccountId));
      if (record) filed.push({ index: 'account', value: whmcsClientId, record });
    }
    await copies.put(snapshot, filed);
  }

  return {
    copyAccounts,

    async copyCatalog(auditId: string): Promise<void> {
      const catalog = await salesforce.listProducts();
      await copies.put(auditId, [
        { index: 'catalog', value: 'all', record: catalog },
        {
          index: 'productKinds',
          value: 'all',
          record: allKinds(catalog, await salesforce.listProductKinds()),
        },
      ]);
    },

    /** Copies the next page. True once the list is whole. */
    async copyOrders(auditId: string): Promise<boolean> {
      const [position] = (await copies.get(auditId, { position: ['orders'] })).position('orders');
      if (position?.isDone) return true;
      const orders = await salesforce.pageOfOrders(position?.after, PAGE_SIZE);
      await queue.add(auditId, await copy(auditId, orders));
      const record = { offset: 0, after: orders.at(-1)?.id, isDone: orders.length < PAGE_SIZE };
      await copies.put(auditId, [{ index: 'position', value: 'orders', record }]);
      return record.isDone;
    },

    /** The Orders of the login's Account, or else of the Accounts that name the client. */
    async copyOrdersOf(auditId: string, clientId: number): Promise<void> {
      const login = await store.users.findByClient(clientId);
      const accountIds = login
        ? [login.sfAccountId]
        : (await salesforce.findAccounts({ whmcsClientId: String(clientId) })).map(({ id }) => id);
      await copy(auditId, await salesforce.listOrdersBy('accountId', accountIds));
    },

    /** Reads these customers' Accounts and Orders afresh into the batch's snapshot. */
    async copySalesAgain(batch: Batch): Promise<void> {
      const { auditId, snapshot, clientIds } = batch;
      await copyAccounts(batch);
      const { ordersOfClient } = await copies.get(auditId, { ordersOfClient: clientIds });
      const earlier = clientIds.flatMap(ordersOfClient);
      await copy(
        snapshot,
        await salesforce.listOrdersBy(
          'id',
          earlier.map(({ id }) => id),
        ),
      );
    },
  };
}

export type SalesCopyActivities = ReturnType<typeof salesCopyActivities>;
