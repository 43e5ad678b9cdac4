import { createEventBus, TOPICS } from '../../providers/salesforce/events/index.ts';
import { salesforceSetup } from '../../providers/salesforce/setup.ts';
import { eventSettings } from '../settings/events.ts';
import { answers, unless, type Check, type Installation } from './check.ts';

export const SALESFORCE_SIGN_IN = 'Salesforce sign-in';
export const PRICE_BOOK = 'Salesforce price book';

export const DEPLOY_METADATA =
  'Deploy integrations/salesforce, and give the integration user its permission set (docs/salesforce.md).';
const TURN_ON_PERSONS =
  'Turn on Person Accounts, and give the integration user an active person account record type.';
const CHOOSE_PRICE_BOOK = 'Set SF_PRICEBOOK_ID to an active price book that the integration user can see.';

export function salesforceChecks({ salesforce }: Installation): Check[] {
  const org = salesforceSetup(salesforce.api);
  return [
    {
      name: SALESFORCE_SIGN_IN,
      run: answers(() => salesforce.api.session.get()),
      advice:
        "Check SF_LOGIN_URL, SF_AUDIENCE, SF_CLIENT_ID and SF_USERNAME, that SF_PRIVATE_KEY_PATH matches the app's certificate, and that the user is pre-authorised.",
    },
    {
      name: 'Salesforce person accounts',
      needs: [SALESFORCE_SIGN_IN],
      run: async () => unless(await org.hasPersonAccounts(), TURN_ON_PERSONS),
      advice: TURN_ON_PERSONS,
    },
    {
      name: PRICE_BOOK,
      needs: [SALESFORCE_SIGN_IN],
      run: async () => unless(await org.pricebookIsActive(), CHOOSE_PRICE_BOOK),
      advice: CHOOSE_PRICE_BOOK,
    },
  ];
}

export function pubSubChecks({ settings, salesforce }: Installation): Check[] {
  const pubsub = eventSettings(settings);
  if (!pubsub) return [];
  const bus = createEventBus(salesforce.api, { ...pubsub, timeoutMs: settings.PROVIDER_TIMEOUT_MS });
  return Object.values(TOPICS).map((topic) => ({
    name: `Salesforce Pub/Sub ${topic}`,
    needs: [SALESFORCE_SIGN_IN],
    run: answers(async () => {
      // The first batch comes before any event is asked for, so this spends none of the org's quota.
      const batches = bus.subscribe(topic, undefined, new AbortController().signal);
      await batches.next();
      await batches.return(undefined);
    }),
    advice: `Check SF_PUBSUB_URL. ${DEPLOY_METADATA}`,
  }));
}
