import { CATALOG, type CatalogItem } from '../catalog.ts';
import { money, read, WhmcsError, wrapped, type Actions, type Fields } from './wire.ts';

export const PAYMENT_METHOD = 'stripe';

const GATEWAYS = [
  { module: PAYMENT_METHOD, displayname: 'Credit Card' },
  { module: 'banktransfer', displayname: 'Bank Transfer' },
];
const GROUPS = ['Internet', 'SIM', 'VPN'];

export const findProduct = (pid: number | undefined): CatalogItem | undefined =>
  CATALOG.find((item) => item.pid === pid);

export function checkGateway(name: string | undefined): string {
  const modules = GATEWAYS.map(({ module }) => module);
  if (name && modules.includes(name)) return name;
  throw new WhmcsError(`Invalid Payment Method. Valid options include ${modules.join(',')}`);
}

const groupId = ({ orderType }: CatalogItem): number => GROUPS.indexOf(orderType) + 1;

const productToWire = (item: CatalogItem): Fields => ({
  pid: item.pid,
  gid: groupId(item),
  type: 'other',
  name: item.name,
  slug: item.sku.toLowerCase(),
  description: '',
  module: '',
  paytype: item.cycle === 'Monthly' ? 'recurring' : 'onetime',
  allowqty: 0,
  pricing: {
    JPY: { prefix: '¥', suffix: '', msetupfee: '0.00', monthly: money(item.price), annually: '-1.00' },
  },
  customfields: { customfield: [] },
  configoptions: { configoption: [] },
});

export const productActions: Actions = {
  WhmcsDetails: read(() => ({ whmcs: { version: '8.13.1', canonicalversion: '8.13.1-release.1' } })),

  GetPaymentMethods: read(() => ({
    totalresults: GATEWAYS.length,
    paymentmethods: wrapped('paymentmethod', GATEWAYS),
  })),

  GetProducts: read((_books, params) => {
    const pids = params.text('pid')?.split(',').map(Number);
    const gid = params.integer('gid');
    const items = CATALOG.filter(
      (item) => (pids?.includes(item.pid) ?? true) && (!gid || gid === groupId(item)),
    );
    return { totalresults: items.length, products: wrapped('product', items.map(productToWire)) };
  }),
};
