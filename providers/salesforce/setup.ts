// Reads how an org is set up, for `kaitsu doctor`.
import { z } from 'zod';
import { BILLING_CYCLES, ITEM_CLASSES, ORDER_TYPES } from '../../domain/catalog.ts';
import { parseJson } from '../http.ts';
import { API_ROOT, type SalesforceApi } from './api.ts';
import { productEntries } from './config-options.ts';
import type { ObjectName } from './fields.ts';
import { literal, view } from './soql.ts';
import { text, whmcsId } from './wire.ts';

const jsonOrEmpty = (shape: z.ZodType, problem: string) =>
  text.refine((value) => !value?.trim() || shape.safeParse(parseJson(value)).success, problem);
const skus = jsonOrEmpty(z.array(z.string()), 'must be a JSON list of SKUs, such as ["A", "B"]');
const among = (values: readonly string[]) =>
  z.enum(values, `must be one of ${values.join(', ')}, or a word for one in SF_VALUE_MAP_PATH`);

/** The catalog leaves out a product that breaks one of these rules, or else its Order fails. */
const sellable = z.object({
  sku: z.string('must be filled in'),
  orderType: among(ORDER_TYPES),
  itemClass: among(ITEM_CLASSES),
  billingCycle: among(BILLING_CYCLES),
  requiredProducts: skus,
  dependentProducts: skus,
  excludes: skus,
  configOptions: jsonOrEmpty(
    productEntries,
    'must be a JSON object keyed by option id, such as {"11": 31}. An entry that offers choices needs a name, values, and a default among them',
  ),
});

const asStored = Object.fromEntries(Object.keys(sellable.shape).map((field) => [field, z.unknown()]));
const productView = view(
  'Product2',
  z.object({ ...asStored, sku: text, name: z.string(), isActive: z.boolean() }),
  (product) =>
    (product.isActive ? (sellable.safeParse(product).error?.issues ?? []) : []).map(({ path, message }) => ({
      product: product.sku ?? product.name,
      field: String(path[0]),
      problem: message,
    })),
);
const entryView = view(
  'PricebookEntry',
  z.object({ product: productView.schema }),
  ({ product }) => product,
  {
    product: { name: 'Product2', view: productView },
  },
);

const linkView = view('Account', z.object({ whmcsClientId: whmcsId, customerNumber: text }), (link) => link);

export function salesforceSetup(api: SalesforceApi) {
  const get = <T>(operation: string, path: string, reply: z.ZodType<T>): Promise<T> =>
    api.request(operation, { method: 'GET', url: API_ROOT + path }, (call, body) => call.parse(reply, body));

  async function firstPage<T>(object: string, soql: string, record: z.ZodType<T>, resource = 'query') {
    const path = `/${resource}?q=${encodeURIComponent(soql)}`;
    return (await get(`query ${object}`, path, z.object({ records: z.array(record) }))).records;
  }

  /** For the short lists that describe the org's set-up. */
  const listAll = <T>(object: string, record: z.ZodObject & z.ZodType<T>, resource?: string): Promise<T[]> =>
    firstPage<T>(object, `SELECT ${Object.keys(record.shape).join(', ')} FROM ${object}`, record, resource);

  return {
    /** The cheapest call that counts against the quota. */
    ping: () => firstPage('RecordType', 'SELECT Id FROM RecordType LIMIT 1', z.unknown()),

    /** The Order statuses in the Activated category. */
    async lockingStatuses(): Promise<string[]> {
      const statuses = await listAll(
        'OrderStatus',
        z.object({ ApiName: z.string(), StatusCode: z.string() }),
      );
      return statuses.filter(({ StatusCode }) => StatusCode === 'Activated').map(({ ApiName }) => ApiName);
    },

    async mayActivateOrders(): Promise<boolean> {
      const [user] = await listAll(
        'UserPermissionAccess',
        z.object({ PermissionsActivateOrder: z.boolean() }),
      );
      return user?.PermissionsActivateOrder ?? false;
    },

    /** The objects that send change events. Reading these needs View Setup and Configuration. */
    async selectedObjects(): Promise<string[]> {
      const member = z.object({ EventChannel: z.string(), SelectedEntity: z.string() });
      return (await listAll('PlatformEventChannelMember', member, 'tooling/query'))
        .filter(({ EventChannel }) => EventChannel === 'ChangeEvents')
        .map(({ SelectedEntity }) => SelectedEntity.replace(/ChangeEvent$/, ''));
    },

    /** The values that a record type offers, by field name. */
    async offeredValues(object: ObjectName, recordTypeId: string): Promise<Record<string, string[]>> {
      const values = z
        .object({ values: z.array(z.object({ value: z.string() })) })
        .transform((picklist) => picklist.values.map(({ value }) => value));
      const path = `/ui-api/object-info/${object}/picklist-values/${recordTypeId}`;
      const reply = z.object({ picklistFieldValues: z.record(z.string(), values) });
      return (await get(`picklist values ${object}`, path, reply)).picklistFieldValues;
    },

    async pricebookIsActive(): Promise<boolean> {
      const soql = `SELECT IsActive FROM Pricebook2 WHERE Id = ${literal(api.settings.pricebookId)}`;
      const [pricebook] = await firstPage('Pricebook2', soql, z.object({ IsActive: z.boolean() }));
      return pricebook?.IsActive ?? false;
    },

    productFlaws: async () =>
      (await api.select(entryView, { pricebookId: api.settings.pricebookId, isActive: true })).flat(),

    /** A few Accounts that name a WHMCS client. */
    linkedAccounts() {
      const soql = api.soql.select(linkView, { whmcsClientId: { is: '!=', value: null } });
      const link = z.preprocess((record) => api.soql.fromWire(linkView, record), linkView.schema);
      return firstPage('Account', `${soql} LIMIT 10`, link);
    },
  };
}
