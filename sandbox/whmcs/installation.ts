// What holds for the whole installation: its version, gateways, currencies and tax.
import { read, type Actions } from './action.ts';
import { PAYMENT_METHOD, type Books } from './books.ts';
import { toCents, WhmcsError, wrapped } from './wire.ts';

const GATEWAYS = [
  { module: PAYMENT_METHOD, displayname: 'Credit Card' },
  { module: 'banktransfer', displayname: 'Bank Transfer' },
];

export const YEN = { id: 1, code: 'JPY', prefix: '¥', suffix: '', format: '4', rate: '1.00000' };
export const DOLLAR = { id: 2, code: 'USD', prefix: '$', suffix: ' USD', format: '2', rate: '0.00650' };

export function checkGateway(name: string | undefined): string {
  const modules = GATEWAYS.map(({ module }) => module);
  if (name && modules.includes(name)) return name;
  throw new WhmcsError(`Invalid Payment Method. Valid options include ${modules.join(',')}`);
}

export const isVersion9 = ({ profile }: Books): boolean =>
  profile.on.some((name) => name.startsWith('whmcs-9'));

/** The default comes first. */
function currencies({ profile }: Books): [typeof YEN, ...(typeof YEN)[]] {
  if (profile.has('dollars-only')) return [DOLLAR];
  return profile.has('dollars-by-default') ? [DOLLAR, YEN] : [YEN, DOLLAR];
}

export const currencyOrDefault = (books: Books, wanted: number | undefined): number =>
  (currencies(books).find(({ id }) => id === wanted) ?? currencies(books)[0]).id;

export const currencyCode = (id: number): string => (id === YEN.id ? YEN : DOLLAR).code;

export function taxMode({ profile }: Books): 'Inclusive' | 'Exclusive' | undefined {
  if (profile.has('tax-inclusive')) return 'Inclusive';
  return profile.has('tax-exclusive') ? 'Exclusive' : undefined;
}

/** For the amounts that WHMCS works out itself. */
export const rounded = ({ profile }: Books, amount: number): number =>
  profile.has('yen-fractions') ? toCents(amount) : Math.round(toCents(amount));

const configuration = (books: Books): Record<string, string | undefined> => ({
  TaxEnabled: taxMode(books) ? 'on' : '',
  TaxType: taxMode(books) ?? 'Exclusive',
  CreateInvoiceDaysBefore: '14',
});

export const installationActions: Actions = {
  WhmcsDetails: read((books) => {
    const version = isVersion9(books) ? '9.0.1' : '8.13.1';
    return { whmcs: { version, canonicalversion: `${version}-release.1` } };
  }),

  GetPaymentMethods: read(() => ({
    totalresults: GATEWAYS.length,
    paymentmethods: wrapped('paymentmethod', GATEWAYS),
  })),

  GetCurrencies: read((books) => {
    const all = currencies(books).map((currency) => ({ ...currency, id: String(currency.id) }));
    return { totalresults: String(all.length), currencies: wrapped('currency', all) };
  }),

  GetConfigurationValue: read((books, params) => {
    const setting = params.text('setting');
    if (!setting) throw new WhmcsError('Parameter setting is required');
    const value = configuration(books)[setting];
    if (typeof value !== 'string') throw new WhmcsError('Invalid name for parameter setting');
    return { setting, value };
  }),
};
