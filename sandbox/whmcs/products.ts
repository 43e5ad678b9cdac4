import { CATALOG, type CatalogItem } from '../catalog.ts';
import { read, type Actions } from './action.ts';
import type { Books } from './books.ts';
import type { ProductSettings } from './records.ts';
import { money, wrapped, type Fields } from './wire.ts';

export type Product = CatalogItem & ProductSettings;

export interface ConfigOption {
  id: number;
  name: string;
  type: 'dropdown' | 'quantity';
  choices: { id: number; name: string }[];
}

const GROUPS = ['Internet', 'SIM', 'VPN'];
const LINE_FIELDS = ['SIM Number', 'Serial Number', 'EID'];

const ROUTER: ConfigOption = {
  id: 11,
  name: 'Router',
  type: 'dropdown',
  choices: [
    { id: 31, name: "The customer's own" },
    { id: 32, name: 'Rented' },
  ],
};

const ADDRESSES: ConfigOption = {
  id: 12,
  name: 'Static addresses',
  type: 'quantity',
  choices: [{ id: 41, name: 'Address' }],
};

export const withSettings = (books: Books, item: CatalogItem): Product => ({
  ...item,
  setupfee: 0,
  tax: true,
  proratabilling: item.itemClass !== 'Installation',
  recurringcycles: 0,
  ...books.productSettings.get(item.pid),
});

export function findProduct(books: Books, pid: number | undefined): Product | undefined {
  const item = CATALOG.find((candidate) => candidate.pid === pid);
  return item && withSettings(books, item);
}

export const configOptionsOf = ({ profile }: Books): ConfigOption[] =>
  profile.has('quantity-option') ? [ROUTER, ADDRESSES] : [ROUTER];

/** Each SIM plan has these, under ids of its own. Only staff see them, so GetProducts leaves them out. */
export function customFieldsOf(pid: number): { id: number; name: string }[] {
  const item = CATALOG.find((candidate) => candidate.pid === pid);
  const isSimPlan = item?.orderType === 'SIM' && item.itemClass === 'Service';
  return isSimPlan ? LINE_FIELDS.map((name, index) => ({ id: pid * 10 + index + 1, name })) : [];
}

const groupId = ({ orderType }: CatalogItem): number => GROUPS.indexOf(orderType) + 1;

const optionToWire = ({ id, name, type, choices }: ConfigOption): Fields => ({
  id,
  name,
  type: type === 'quantity' ? '4' : '1',
  options: { option: choices },
});

const productToWire = (books: Books, product: Product): Fields => ({
  pid: product.pid,
  gid: groupId(product),
  type: 'other',
  name: product.name,
  slug: product.sku.toLowerCase(),
  description: '',
  module: '',
  paytype: product.cycle === 'Monthly' ? 'recurring' : 'onetime',
  allowqty: 0,
  pricing: {
    JPY: {
      prefix: '¥',
      suffix: '',
      msetupfee: money(product.setupfee),
      monthly: money(product.price),
      annually: '-1.00',
    },
  },
  customfields: { customfield: [] },
  configoptions: { configoption: configOptionsOf(books).map(optionToWire) },
});

export const productActions: Actions = {
  GetProducts: read((books, params) => {
    const pids = params.text('pid')?.split(',').map(Number);
    const gid = params.integer('gid');
    const products = CATALOG.filter(
      (item) => (pids?.includes(item.pid) ?? true) && (!gid || gid === groupId(item)),
    ).map((item) => productToWire(books, withSettings(books, item)));
    return { totalresults: products.length, products: wrapped('product', products) };
  }),
};
