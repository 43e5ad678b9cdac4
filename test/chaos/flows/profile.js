import { ok, settled } from '../../support/http.js';
import { askToMove, confirmMove, emailsOf, recordsOf, seedMover } from '../../support/profile.js';
import { until } from '../../support/until.js';

const MAIL_PATIENCE_MS = 15_000;
const NEW_NAME = '佐藤';

/** Undefined if a fault keeps the mail away. */
async function askForCode(person) {
  const earlier = (await person.next.mail()).length;
  ok(await askToMove(person));
  const mailed = async () => /\d{6}/.exec((await person.next.mail())[earlier].text)[0];
  return until(mailed, MAIL_PATIENCE_MS).catch(() => undefined);
}

async function prepare(stack) {
  const person = await seedMover(stack);
  return Object.assign(person, {
    records: () => recordsOf(stack, person),
    emails: () => emailsOf(stack, person),
  });
}

export const flows = [
  {
    name: 'change-profile',
    settings: { SF_SYNC_PROFILE: 'true' },
    prepare,
    start: (_, { api }) => settled(() => api.patch('/api/me', { lastName: NEW_NAME, language: 'ja' })),
    async isDone(_, person) {
      const { user, account } = await person.records();
      return user.lastName === NEW_NAME && account.LastName === NEW_NAME;
    },
    async judge(_, person, stuck) {
      const { client, account, user } = await person.records();
      const [inWhmcs, inSalesforce, inPortal] = [client.lastname, account.LastName, user.lastName].map(
        (name) => name === NEW_NAME,
      );
      return [
        !stuck && inWhmcs !== inPortal && 'WHMCS and the portal have different names',
        inSalesforce && !inWhmcs && 'only the Account has the new name',
        inPortal !== (user.language === 'ja') && 'the user is half changed',
      ];
    },
  },

  {
    name: 'change-email',
    prepare,
    async start(_, person) {
      if ((await person.emails()).user === person.next.email) return;
      person.code ??= await askForCode(person);
      if (person.code) await confirmMove(person, person.code);
    },
    isDone: async (_, person) => (await person.emails()).user === person.next.email,
    async judge(_, person, stuck) {
      const emails = await person.emails();
      const { status } = await person.api.get('/api/subscriptions/1/sim/operations/none');
      return [
        !stuck && new Set(Object.values(emails)).size > 1 && `the emails differ: ${JSON.stringify(emails)}`,
        status === 401 && 'the session that asked has ended',
      ];
    },
    undoneBy: { provider: 'salesforce', operation: 'update Account', fault: 'refuse', times: 1 },
    // A code that was never used keeps its run open for ten minutes.
    isBystander: ({ type, isOpen }) => type === 'emailChangeCodes' && isOpen,
  },
];
