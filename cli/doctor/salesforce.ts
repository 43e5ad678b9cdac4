import { createEventBus, TOPICS } from '../../providers/salesforce/events/index.ts';
import { isInReserve, type Usage } from '../../providers/salesforce/quota.ts';
import { salesforceSetup } from '../../providers/salesforce/setup.ts';
import { eventSettings } from '../settings/events.ts';
import { answers, unless, warning, type Check, type Installation, type Remark } from './check.ts';

export const SALESFORCE_SIGN_IN = 'Salesforce sign-in';
export const SALESFORCE_API = 'Salesforce API';
export const PRICE_BOOK = 'Salesforce price book';

export const DEPLOY_METADATA =
  'Deploy integrations/salesforce, and give the integration user its permission set (docs/salesforce.md).';
const CHOOSE_PRICE_BOOK = 'Set SF_PRICEBOOK_ID to an active price book that the integration user can see.';

function quotaRemarks(usage: Usage | undefined, reservePercent: number): Remark[] {
  if (!usage || !isInReserve(usage, reservePercent)) return [];
  return [
    warning(
      `The org has used ${usage.used} of its ${usage.limit} daily API calls, so reads that miss the cache are refused. Find what uses them, or lower SF_QUOTA_RESERVE_PERCENT.`,
    ),
  ];
}

export function salesforceChecks({ settings, salesforce }: Installation): Check[] {
  const org = salesforceSetup(salesforce.api);
  return [
    {
      name: SALESFORCE_SIGN_IN,
      run: answers(() => salesforce.api.session.get()),
      advice:
        "Check SF_LOGIN_URL, SF_AUDIENCE, SF_CLIENT_ID and SF_USERNAME, that SF_PRIVATE_KEY_PATH matches the app's certificate, and that the user is pre-authorised.",
    },
    {
      name: SALESFORCE_API,
      needs: [SALESFORCE_SIGN_IN],
      async run() {
        await org.ping();
        return quotaRemarks(salesforce.api.quota.usage, settings.SF_QUOTA_RESERVE_PERCENT);
      },
      advice:
        "Give the integration user API Enabled. If the org's daily quota is used up, find what uses it in Setup, or buy more calls.",
    },
    {
      name: PRICE_BOOK,
      needs: [SALESFORCE_API],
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
