import { z } from 'zod';
import type { ListedOrder } from '../../domain/operations/facts.ts';
import type { SalesforceApi } from './api.ts';
import { activationStatus, ownerView } from './order-view.ts';
import { view } from './soql.ts';
import { dateTime, optionalDateTime, text, whmcsId } from './wire.ts';

/** Keeps a query's URL well inside Salesforce's limit. */
const IDS_IN_A_QUERY = 200;

const listedView = view(
  'Order',
  z.object({
    id: z.string(),
    accountId: text,
    status: text,
    activationStatus,
    whmcsOrderId: whmcsId,
    lastProvisioningAt: optionalDateTime,
    createdAt: dateTime,
    account: ownerView.schema.nullable(),
  }),
  ({ account, accountId = '', status = '', ...order }): ListedOrder => ({
    ...order,
    accountId,
    status,
    namedClientId: account?.whmcsClientId,
  }),
  { account: { name: 'Account', view: ownerView } },
);

export function orderLists(api: SalesforceApi) {
  async function listOrdersBy(field: 'id' | 'accountId', ids: string[]): Promise<ListedOrder[]> {
    const [first, ...rest] = ids.slice(0, IDS_IN_A_QUERY);
    if (!first) return [];
    const orders = await api.select(listedView, { [field]: [first, ...rest] });
    return [...orders, ...(await listOrdersBy(field, ids.slice(IDS_IN_A_QUERY)))];
  }

  return {
    /** By id, so that an Order that is added or deleted meanwhile shifts no other. */
    pageOfOrders: (after: string | undefined, limit: number): Promise<ListedOrder[]> =>
      api.select(
        { ...listedView, limit },
        { id: after ? { is: '>', value: after } : { is: '!=', value: null } },
      ),

    listOrdersBy,
  };
}
