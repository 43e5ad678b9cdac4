// Whether each product of the catalog can be sold, billed and activated.
import type { Product } from '../../domain/catalog.ts';
import { salesforceSetup } from '../../providers/salesforce/setup.ts';
import { whmcsSetup } from '../../providers/whmcs/setup.ts';
import { unless, warning, type Check, type Installation, type Remark } from './check.ts';
import { PRICE_BOOK } from './salesforce.ts';
import { WHMCS_SIGN_IN } from './whmcs.ts';

function ruleProblems(catalog: Product[]): Remark[] {
  return catalog.flatMap(({ sku, orderType, itemClass, planCode, requiredProducts }) => [
    ...unless(
      orderType !== 'SIM' || itemClass !== 'Service' || Boolean(planCode),
      `${sku} has no Freebit plan code. Fill it in on the product.`,
    ),
    ...requiredProducts
      .filter((required) => !catalog.some((product) => product.sku === required))
      .map(
        (required) => `${sku} requires ${required}, which is not in the catalog. Add it, or drop the rule.`,
      ),
  ]);
}

const endlessInstalments = (catalog: Product[]): Remark[] =>
  catalog
    .filter(({ itemClass, billingCycle }) => itemClass === 'Installation' && billingCycle === 'Monthly')
    .filter(({ instalmentCount }) => !instalmentCount)
    .map(({ sku }) =>
      warning(
        `${sku} is a monthly installation with no Instalment_Count__c, so Kaitsu never ends its billing. Deploy the field, and fill it in.`,
      ),
    );

async function unstorableChoices({ api }: Installation['salesforce'], catalog: Product[]): Promise<Remark[]> {
  const offering = catalog.find(({ configOptions }) => Object.keys(configOptions).length > 0);
  if (!offering) return [];
  return unless(
    (await api.describe('OrderItem')).field('configOptions')?.createable === true,
    `${offering.sku} offers choices, but OrderItem.${api.soql.name('OrderItem', 'configOptions')} is read-only, so an order with one fails. Let the integration user edit it.`,
  );
}

async function catalogProblems({ salesforce }: Installation): Promise<Remark[]> {
  const [catalog, flaws] = await Promise.all([
    salesforce.listProducts(),
    salesforceSetup(salesforce.api).productFlaws(),
  ]);
  return [
    ...flaws.map(
      ({ product, field, problem }) =>
        `${product} cannot be sold: ${salesforce.api.soql.name('Product2', field)} ${problem}.`,
    ),
    ...ruleProblems(catalog),
    ...endlessInstalments(catalog),
    ...(await unstorableChoices(salesforce, catalog)),
    ...unless(
      catalog.length > 0,
      'The catalog is empty. Add active products to the price book in SF_PRICEBOOK_ID.',
    ),
  ];
}

async function productIdProblems({ salesforce, whmcs }: Installation): Promise<Remark[]> {
  const [catalog, ids] = await Promise.all([salesforce.listProducts(), whmcsSetup(whmcs.api).productIds()]);
  const field = salesforce.api.soql.name('Product2', 'whmcsProductId');
  return catalog
    .filter(({ whmcsProductId: id }) => !id || !ids.includes(id))
    .map(({ sku, whmcsProductId: id }) => {
      const problem = id ? `names product ${id}, which WHMCS lacks` : 'names no WHMCS product';
      return `${sku} ${problem}. Correct its ${field} in Salesforce.`;
    });
}

export const productChecks = (installation: Installation): Check[] => [
  {
    name: 'Salesforce products',
    needs: [PRICE_BOOK],
    run: () => catalogProblems(installation),
    advice: 'Mend the fields of Product2 and PricebookEntry first.',
  },
  {
    name: 'WHMCS product ids',
    needs: [WHMCS_SIGN_IN, PRICE_BOOK],
    run: () => productIdProblems(installation),
    advice: "Allow GetProducts in the API credential's role, and mend the fields of Product2 if they failed.",
  },
];
