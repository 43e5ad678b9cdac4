// Reads what an org's administrator has chosen, for `kaitsu doctor`.
import { z } from 'zod';
import { API_ROOT, type SalesforceApi } from './api.ts';

export function orgSetup(api: SalesforceApi) {
  function select<T>(object: string, record: z.ZodObject & z.ZodType<T>, resource = 'query'): Promise<T[]> {
    const soql = `SELECT ${Object.keys(record.shape).join(', ')} FROM ${object}`;
    const reply = z.object({ records: z.array<z.ZodType<T>>(record) });
    const url = `${API_ROOT}/${resource}?q=${encodeURIComponent(soql)}`;
    return api.request(
      `query ${object}`,
      { method: 'GET', url },
      (call, body) => call.parse(reply, body).records,
    );
  }

  return {
    /** The Order statuses in the Activated category. */
    async lockingStatuses(): Promise<string[]> {
      const statuses = await select('OrderStatus', z.object({ ApiName: z.string(), StatusCode: z.string() }));
      return statuses.filter(({ StatusCode }) => StatusCode === 'Activated').map(({ ApiName }) => ApiName);
    },

    async mayActivateOrders(): Promise<boolean> {
      const [user] = await select(
        'UserPermissionAccess',
        z.object({ PermissionsActivateOrder: z.boolean() }),
      );
      return user?.PermissionsActivateOrder ?? false;
    },

    /** The objects that send change events. Reading these needs View Setup and Configuration. */
    async selectedObjects(): Promise<string[]> {
      const member = z.object({ EventChannel: z.string(), SelectedEntity: z.string() });
      return (await select('PlatformEventChannelMember', member, 'tooling/query'))
        .filter(({ EventChannel }) => EventChannel === 'ChangeEvents')
        .map(({ SelectedEntity }) => SelectedEntity.replace(/ChangeEvent$/, ''));
    },
  };
}
