// Salesforce, WHMCS, Freebit and mail, and whether they agree with each other.
import type { Product } from '../../domain/catalog.ts';
import { refusedWith } from '../../providers/call.ts';
import type { Providers } from '../../providers/index.ts';
import { createEventBus, TOPICS } from '../../providers/salesforce/events/index.ts';
import type { ObjectName } from '../../providers/salesforce/fields.ts';
import type { Salesforce } from '../../providers/salesforce/index.ts';
import { salesforceSetup } from '../../providers/salesforce/setup.ts';
import { whmcsSetup } from '../../providers/whmcs/setup.ts';
import { eventSettings } from '../settings/events.ts';
import type { Settings } from '../settings/schema.ts';
import { answers, unless, type Check, type Finding } from './check.ts';
import { fieldProblems } from './fields.ts';

const GRANT =
  'Deploy integrations/salesforce, and give the integration user its permission set (docs/salesforce.md).';

function ruleProblems(catalog: Product[]): string[] {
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

function salesforceChecks(settings: Settings, salesforce: Salesforce) {
  const org = salesforceSetup(salesforce.api);
  const fieldMap = settings.SF_FIELD_MAP_PATH;
  const signIn: Check = {
    name: 'Salesforce sign-in',
    run: answers(() => salesforce.api.session.get()),
    advice:
      "Check SF_LOGIN_URL, SF_AUDIENCE, SF_CLIENT_ID and SF_USERNAME, that SF_PRIVATE_KEY_PATH matches the app's certificate, and that the user is pre-authorised.",
  };
  const fieldsOf = (object: ObjectName): Check => ({
    name: `Salesforce ${object} fields`,
    needs: [signIn],
    run: async () => fieldProblems(object, fieldMap[object], await org.describe(object)),
    advice: GRANT,
  });
  const fields = (Object.keys(fieldMap) as ObjectName[])
    .filter((object) => settings.SF_EVENTS_ENABLED || !object.endsWith('__e'))
    .map(fieldsOf);

  const turnOn =
    'Turn on Person Accounts, and give the integration user an active person account record type.';
  const personAccounts: Check = {
    name: 'Salesforce person accounts',
    needs: [signIn],
    run: async () => unless(await org.hasPersonAccounts(), turnOn),
    advice: turnOn,
  };
  const choose = 'Set SF_PRICEBOOK_ID to an active price book that the integration user can see.';
  const pricebook: Check = {
    name: 'Salesforce price book',
    needs: [signIn],
    run: async () => unless(await org.pricebookIsActive(), choose),
    advice: choose,
  };
  const products: Check = {
    name: 'Salesforce products',
    needs: [pricebook],
    async run() {
      const [catalog, flaws] = await Promise.all([salesforce.listProducts(), org.productFlaws()]);
      return [
        ...flaws.map(
          ({ product, field, problem }) =>
            `${product} cannot be sold: ${salesforce.api.soql.name('Product2', field)} ${problem}.`,
        ),
        ...ruleProblems(catalog),
        ...unless(
          catalog.length > 0,
          'The catalog is empty. Add active products to the price book in SF_PRICEBOOK_ID.',
        ),
      ];
    },
    advice: 'Mend the fields of Product2 and PricebookEntry first.',
  };
  return { signIn, pricebook, all: [signIn, ...fields, personAccounts, pricebook, products] };
}

function pubSubChecks(settings: Settings, salesforce: Salesforce, signIn: Check): Check[] {
  const pubsub = eventSettings(settings);
  if (!pubsub) return [];
  const bus = createEventBus(salesforce.api, { ...pubsub, timeoutMs: settings.PROVIDER_TIMEOUT_MS });
  return Object.values(TOPICS).map((topic) => ({
    name: `Salesforce Pub/Sub ${topic}`,
    needs: [signIn],
    run: answers(async () => {
      // The first batch comes before any event is asked for, so this spends none of the org's quota.
      const batches = bus.subscribe(topic, undefined, new AbortController().signal);
      await batches.next();
      await batches.return(undefined);
    }),
    advice: `Check SF_PUBSUB_URL. ${GRANT}`,
  }));
}

/** WHMCS's API does not list client fields, so this looks at clients whose number Salesforce knows. */
async function customerNumberFinding({ salesforce, whmcs }: Providers): Promise<Finding> {
  let hasCompared = false;
  for (const { whmcsClientId, customerNumber } of await salesforceSetup(salesforce.api).linkedAccounts()) {
    if (!whmcsClientId || !customerNumber) continue;
    const client = await whmcs.getClient(whmcsClientId).catch((error: unknown) => {
      if (!refusedWith(error, 'Client Not Found')) throw error;
    });
    if (client?.customerNumber === customerNumber) return [];
    hasCompared ||= Boolean(client);
  }
  if (!hasCompared)
    return { unknown: 'No Account names a WHMCS client yet. Run this again after the first signup.' };
  return [
    `The clients that were sampled do not hold their customer number in field ${whmcs.api.settings.customerNumberFieldId}. Set WHMCS_CUSTOMER_NUMBER_FIELD_ID to the id of that client custom field.`,
  ];
}

function whmcsChecks(providers: Providers, org: { signIn: Check; pricebook: Check }): Check[] {
  const { salesforce, whmcs } = providers;
  const billing = whmcsSetup(whmcs.api);
  const signIn: Check = {
    name: 'WHMCS sign-in',
    run: answers(billing.gateways),
    advice:
      "Check WHMCS_API_URL, WHMCS_API_KEY and WHMCS_API_SECRET, that the role allows GetPaymentMethods, and that this address is on the API's IP access list or WHMCS_ACCESS_KEY is set.",
  };
  return [
    signIn,
    {
      name: 'WHMCS gateway',
      needs: [signIn],
      async run() {
        const gateways = await billing.gateways();
        return unless(
          gateways.includes(whmcs.api.settings.paymentMethod),
          `Set WHMCS_PAYMENT_METHOD to the system name of an active gateway: ${gateways.join(', ') || 'WHMCS has none'}.`,
        );
      },
      advice: signIn.advice,
    },
    {
      name: 'WHMCS product ids',
      needs: [signIn, org.pricebook],
      async run() {
        const [catalog, ids] = await Promise.all([salesforce.listProducts(), billing.productIds()]);
        const field = salesforce.api.soql.name('Product2', 'whmcsProductId');
        return catalog
          .filter(({ whmcsProductId: id }) => !id || !ids.includes(id))
          .map(({ sku, whmcsProductId: id }) => {
            const problem = id ? `names product ${id}, which WHMCS lacks` : 'names no WHMCS product';
            return `${sku} ${problem}. Correct its ${field} in Salesforce.`;
          });
      },
      advice:
        "Allow GetProducts in the API credential's role, and mend the fields of Product2 if they failed.",
    },
    {
      name: 'WHMCS customer-number field',
      needs: [signIn, org.signIn],
      run: () => customerNumberFinding(providers),
      advice:
        "Allow GetClientsDetails in the API credential's role, and mend the fields of Account if they failed.",
    },
  ];
}

export function providerChecks(settings: Settings, providers: Providers): Check[] {
  const org = salesforceChecks(settings, providers.salesforce);
  return [
    ...org.all,
    ...pubSubChecks(settings, providers.salesforce, org.signIn),
    ...whmcsChecks(providers, org),
    {
      name: 'Freebit sign-in',
      run: answers(() => providers.freebit.signIn()),
      advice:
        'Check FREEBIT_API_URL, FREEBIT_OEM_ID and FREEBIT_OEM_KEY, and that Freebit allows this address.',
    },
    {
      name: 'SMTP',
      run: answers(() => providers.mailer.verify()),
      advice:
        'Check the host, port, user and password in SMTP_URL. Use smtps:// for port 465, and smtp:// otherwise.',
    },
  ];
}
