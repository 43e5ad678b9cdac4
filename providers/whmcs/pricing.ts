// How the installation prices what it bills. An API role may lack these reads, and Kaitsu then does without.
import { z } from 'zod';
import type { ProductOption } from '../../domain/billing.ts';
import type { PromoStanding, Promotion } from '../../domain/billing/promotions.ts';
import type { Tax, TaxMode } from '../../domain/billing/tax.ts';
import { refusedWith } from '../call.ts';
import type { WhmcsApi } from './api.ts';
import { orders } from './orders.ts';
import { ifAllowed } from './refusals.ts';
import { date, flag, hundredths, integer, text, wrappedList } from './wire.ts';

const currenciesReply = z
  .object({ currencies: wrappedList('currency', z.object({ id: integer, code: text })) })
  .transform(({ currencies }) => currencies);

const promotion = z
  .object({
    code: text,
    type: text,
    value: hundredths,
    recurring: flag,
    applyonce: flag,
    onceperclient: flag,
    appliesto: text,
    startdate: date,
    expirationdate: date,
    maxuses: integer,
    uses: integer,
  })
  .transform((wire): Promotion => ({
    code: wire.code,
    type: wire.type,
    value: wire.value,
    isRecurring: wire.recurring,
    appliesOnce: wire.applyonce,
    isOncePerClient: wire.onceperclient,
    // The list also names add-ons and domains, as `A3` and `D.com`.
    productIds: wire.appliesto.split(',').map(Number).filter(Boolean),
    startsOn: wire.startdate,
    endsOn: wire.expirationdate,
    maxUses: wire.maxuses,
    uses: wire.uses,
  }));

const promotionsReply = z
  .object({ promotions: wrappedList('promotion', promotion) })
  .transform(({ promotions }) => promotions);

const option = z.object({
  id: integer,
  options: wrappedList('option', z.object({ id: integer, name: text })),
});

const optionsReply = z
  .object({
    products: wrappedList(
      'product',
      z.object({ pid: integer, configoptions: wrappedList('configoption', option) }),
    ),
  })
  .transform(({ products }): ProductOption[] =>
    products.flatMap(({ pid, configoptions }) =>
      configoptions.map(({ id, options }) => ({ productId: pid, id, choices: options })),
    ),
  );

/** WHMCS compares codes without regard to case. */
const isSameCode = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export function pricing(api: WhmcsApi) {
  /** The names of settings are not documented, so one that WHMCS refuses is as unknown as one that the role may not read. */
  const setting = (name: string): Promise<string | undefined> =>
    ifAllowed(api.read('GetConfigurationValue', { setting: name }, z.object({ value: text }))).then(
      (reply) => reply?.value.toLowerCase(),
      (error: unknown) => {
        if (refusedWith(error, 'Invalid name')) return undefined;
        throw error;
      },
    );

  async function taxMode(): Promise<TaxMode> {
    const isEnabled = await setting('TaxEnabled');
    if (isEnabled === undefined) return 'unknown';
    if (!flag.parse(isEnabled)) return 'off';
    const type = await setting('TaxType');
    return type === 'inclusive' || type === 'exclusive' ? type : 'unknown';
  }

  const priceBookRate = api.settings.priceBookTaxRate ?? 0;

  return {
    priceBookRate,

    readTax: async (): Promise<Tax> => ({ mode: await taxMode(), priceBookRate }),

    /** Enough to bill a product. Where the price book includes tax, no mode changes its price, so none is read. */
    readTaxOnPrices: async (): Promise<Tax> => ({
      mode: priceBookRate > 0 ? await taxMode() : 'unknown',
      priceBookRate,
    }),

    listCurrencies: (): Promise<{ id: number; code: string }[] | undefined> =>
      ifAllowed(api.read('GetCurrencies', {}, currenciesReply)),

    /** Undefined if the role may not look. */
    async lookUpPromo(code: string, clientId: number): Promise<PromoStanding | undefined> {
      const found = await ifAllowed(api.read('GetPromotions', { code }, promotionsReply));
      if (!found) return undefined;
      const promotion = found.find((candidate) => isSameCode(candidate.code, code));
      const earlier = promotion?.isOncePerClient ? await orders(api).listOrders(clientId) : [];
      const hasUsedIt = earlier.some(
        ({ status, promoCode = '' }) => status !== 'Cancelled' && isSameCode(promoCode, code),
      );
      return { promotion, hasUsedIt };
    },

    listProductOptions: async (productIds: number[]): Promise<ProductOption[]> =>
      (await ifAllowed(api.read('GetProducts', { pid: productIds.join() }, optionsReply))) ?? [],
  };
}
