// Reads how an org is set up, for `kaitsu doctor`.
import { z } from 'zod';
import { BILLING_CYCLES, ITEM_CLASSES, ORDER_TYPES } from '../../domain/catalog.ts';
import { parseJson } from '../http.ts';
import { API_ROOT, type SalesforceApi } from './api.ts';
import type { ObjectName } from './fields.ts';
import { literal, view } from './soql.ts';
import { text, whmcsId } from './wire.ts';

const describedField = z.object({
  name: z.string(),
  unique: z.boolean(),
  updateable: z.boolean(),
  picklistValues: z
    .array(z.object({ value: z.string(), active: z.boolean() }))
    .transform((entries) => entries.filter(({ active }) => active).map(({ value }) => value)),
});
export type DescribedField = z.output<typeof describedField>;

const jsonOrEmpty = (shape: z.ZodType, problem: string) =>
  text.refine((value) => !value?.trim() || shape.safeParse(parseJson(value)).success, problem);
const skus = jsonOrEmpty(z.array(z.string()), 'must be a JSON list of SKUs, such as ["A", "B"]');
const among = (values: readonly string[]) => z.enum(values, `must be one of ${values.join(', ')}`);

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
    z.record(z.string().regex(/^\d+$/), z.union([z.string(), z.number()])),
    'must be a JSON object keyed by option id, such as {"11": 31}',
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

const recordTypeView = view('RecordType', z.object({ id: z.string() }), ({ id }) => id);
const linkView = view('Account', z.object({ whmcsClientId: whmcsId, customerNumber: text }), (link) => link);

export function salesforceSetup(api: SalesforceApi) {
  const get = <T>(operation: string, path: string, reply: z.ZodType<T>): Promise<T> =>
    api.request(operation, { method: 'GET', url: API_ROOT + path }, (call, body) => call.parse(reply, body));

  const firstPage = async <T>(object: string, soql: string, record: z.ZodType<T>): Promise<T[]> =>
    (
      await get(
        `query ${object}`,
        `/query?q=${encodeURIComponent(soql)}`,
        z.object({ records: z.array(record) }),
      )
    ).records;

  return {
    /** The fields that the integration user may see. */
    describe: async (object: ObjectName): Promise<DescribedField[]> =>
      (
        await get(
          `describe ${object}`,
          `/sobjects/${object}/describe`,
          z.object({ fields: z.array(describedField) }),
        )
      ).fields,

    hasPersonAccounts: async (): Promise<boolean> =>
      (await api.select(recordTypeView, { object: 'Account', isPersonType: true, isActive: true })).length >
      0,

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
