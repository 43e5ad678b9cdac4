// Whether WHMCS would charge the prices that customers are shown.
import { YEN } from '../../domain/billing.ts';
import { fromYen, inYen } from '../../domain/billing/money.ts';
import {
  HUNDRED_PERCENT,
  rateAddedByWhmcs,
  shownPrice,
  type Tax,
  type TaxRate,
} from '../../domain/billing/tax.ts';
import { whmcsSetup, type InvoicedTax } from '../../providers/whmcs/setup.ts';
import { unchecked, unless, warning, type Check, type Installation, type Remark } from './check.ts';
import { PRICE_BOOK } from './salesforce.ts';
import { WHMCS_SIGN_IN } from './whmcs.ts';

const JAPANS_RATE: TaxRate = 1000;

const percent = (rate: TaxRate): number => (rate * 100) / HUNDRED_PERCENT;

const ADDS_TAX_ON_TOP =
  "WHMCS adds tax to the prices that customers are shown. If the price book includes tax, set WHMCS's Taxation Type to Inclusive. If it leaves tax out, set PRICE_BOOK_TAX_RATE=10.";

function addedRateProblems(rate: TaxRate, invoiced?: InvoicedTax): Remark[] {
  if (!invoiced)
    return [
      unchecked(
        `No recent invoice has tax. See that WHMCS's rule for Japan is ${percent(rate)}%, and that every product is taxed.`,
      ),
    ];
  return unless(
    invoiced.rate === rate,
    `WHMCS taxed invoice ${invoiced.invoiceId} at ${percent(invoiced.rate)}%, and prices are shown with ${percent(rate)}%. Correct PRICE_BOOK_TAX_RATE, or WHMCS's tax rule.`,
  );
}

/** A role that may not read the mode leaves only the newest taxed invoice to tell it. */
function unknownModeProblems({ priceBookRate }: Tax, invoiced?: InvoicedTax): Remark[] {
  if (priceBookRate === 0 && invoiced) return unless(!invoiced.isOnTop, ADDS_TAX_ON_TOP);
  if (priceBookRate === 0)
    return [
      unchecked(
        "WHMCS's tax mode cannot be read. See that its Taxation Type is Inclusive, or that tax is off.",
      ),
    ];
  if (invoiced?.isOnTop) return addedRateProblems(priceBookRate, invoiced);
  const problem =
    "With PRICE_BOOK_TAX_RATE, Kaitsu takes WHMCS's Taxation Type for Exclusive unless it can read it. Allow GetConfigurationValue in the API credential's role.";
  return [invoiced ? problem : warning(problem)];
}

function modeProblems(tax: Tax, invoiced?: InvoicedTax): Remark[] {
  switch (tax.mode) {
    case 'inclusive':
      return [];
    case 'off':
      return [
        warning(
          "WHMCS's invoices state no consumption tax. Switch tax on, as Inclusive, with a rule for Japan.",
        ),
      ];
    case 'exclusive':
      return tax.priceBookRate === 0 ? [ADDS_TAX_ON_TOP] : addedRateProblems(tax.priceBookRate, invoiced);
    case 'unknown':
      return unknownModeProblems(tax, invoiced);
  }
}

async function taxProblems({ whmcs }: Installation): Promise<Remark[]> {
  const tax = await whmcs.readTax();
  const needsInvoice = tax.mode === 'unknown' || rateAddedByWhmcs(tax) > 0;
  return [
    ...modeProblems(tax, needsInvoice ? await whmcsSetup(whmcs.api).newestTax() : undefined),
    ...unless(
      [0, JAPANS_RATE].includes(tax.priceBookRate),
      warning(
        `PRICE_BOOK_TAX_RATE is ${percent(tax.priceBookRate)}%. Japan's standard rate is ${percent(JAPANS_RATE)}%.`,
      ),
    ),
  ];
}

async function currencyProblems({ whmcs }: Installation): Promise<Remark[]> {
  const currencies = await whmcs.listCurrencies();
  if (!currencies)
    return [
      unchecked(`Without GetCurrencies, new clients get WHMCS's default currency. See that it is ${YEN}.`),
    ];
  return unless(
    currencies.some(({ code }) => code === YEN),
    `WHMCS has no yen, and Kaitsu bills in nothing else. Add the currency ${YEN}, with the format 1,234.`,
  );
}

async function priceProblems({ salesforce, whmcs }: Installation): Promise<Remark[]> {
  const [catalog, products, tax] = await Promise.all([
    salesforce.listProducts(),
    whmcsSetup(whmcs.api).products(),
    whmcs.readTax(),
  ]);
  const rate = rateAddedByWhmcs(tax);
  return catalog.flatMap(({ sku, price, billingCycle, whmcsProductId }) => {
    const product = products.find(({ id }) => id === whmcsProductId);
    if (!product) return [];
    const payType = billingCycle === 'Monthly' ? 'recurring' : 'onetime';
    return [
      ...unless(
        price === 0 || ['', payType].includes(product.payType),
        `${sku} is ${billingCycle}, but the payment type of WHMCS product ${product.id} is ${product.payType}. Make the two agree.`,
      ),
      ...unless(
        product.setupFee <= 0,
        `${sku} has a setup fee of ${inYen(product.setupFee)} that customers are not shown. Remove it from WHMCS product ${product.id}, and sell it as a product of its own.`,
      ),
      ...unless(
        (price * rate) % HUNDRED_PERCENT === 0,
        warning(
          `${sku} is shown at ${inYen(fromYen(shownPrice(price, rate)))}, which is rounded, so an invoice can differ by a yen. Set WHMCS's Taxation Type to Inclusive, or choose a price whose tax is whole yen.`,
        ),
      ),
    ];
  });
}

export const chargeChecks = (installation: Installation): Check[] => [
  { name: 'WHMCS tax', needs: [WHMCS_SIGN_IN], run: () => taxProblems(installation) },
  { name: 'WHMCS currency', needs: [WHMCS_SIGN_IN], run: () => currencyProblems(installation) },
  {
    name: 'WHMCS prices',
    needs: [WHMCS_SIGN_IN, PRICE_BOOK, 'WHMCS product ids'],
    run: () => priceProblems(installation),
  },
];
