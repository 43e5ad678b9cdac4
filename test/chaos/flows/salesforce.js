import { atTheDesk } from '../../support/desk.js';
import { settled } from '../../support/http.js';
import { commentsOf, fileOf, filesOf, idRunOf, upload, uploadsOf, withCase } from '../../support/id-check.js';
import { seedCustomer } from '../../support/seed.js';
import { until } from '../../support/until.js';

const PATIENCE_MS = 150_000;

const apis = new WeakMap();

/** An API of its own, since on a shared stack the setting would refuse the other flows' orders. */
async function apiWithIdCheck(stack, { userId, requestId }) {
  if (!apis.has(stack)) apis.set(stack, stack.startApi({ ID_CHECK_FOR: 'SIM' }));
  const { accessToken } = await stack.store.sessions.open(userId);
  return (await apis.get(stack)).with({ 'x-request-id': requestId, authorization: `Bearer ${accessToken}` });
}

const isSubmitted = ({ accounts }) => accounts[0].Id_Verification_Status__c === 'Submitted';
const hasSignIn = ({ accounts }) => accounts[0].Portal_Last_SignIn__c !== null;

export const flows = [
  {
    name: 'submit-id',
    onlyAt: ['create ContentVersion', 'update Account', 'create Case'],
    async prepare(stack) {
      const person = await seedCustomer(stack);
      return Object.assign(person, {
        api: await apiWithIdCheck(stack, person),
        file: fileOf(),
        files: () => filesOf(stack, person),
        uploads: () => uploadsOf(stack, person),
      });
    },
    async start(stack, person) {
      if ((await upload(person, person.file)).status >= 500) return;
      await until(async () => {
        const { status, stage } = await idRunOf(stack, person).look();
        return status !== 'RUNNING' || stage === 'needs-operator';
      }, PATIENCE_MS);
    },
    isDone: (held) => isSubmitted(held) && held.cases.length > 0,
    async judge(held, person, stuck) {
      const [files, uploads] = await Promise.all([person.files(), person.uploads()]);
      return [
        files.length > 1 && `duplicate: ${files.length} files`,
        held.cases.length > 1 && `duplicate: ${held.cases.length} Cases`,
        isSubmitted(held) && files.length === 0 && 'the Account is Submitted with no file',
        !stuck && files.length > 0 && !isSubmitted(held) && 'the file is attached, and nobody will check it',
        !stuck && uploads.length > 0 && 'the file is still in Postgres',
      ];
    },
  },

  {
    name: 'case-reply',
    onlyAt: ['create CaseComment'],
    async prepare(stack) {
      const person = await withCase(stack, await seedCustomer(stack));
      return Object.assign(person, { comments: () => commentsOf(stack, person) });
    },
    start: (_, { api, caseId }) =>
      settled(() =>
        api.post(
          `/api/support/cases/${caseId}/comments`,
          { body: 'まだ遅いです。' },
          { 'idempotency-key': 'once' },
        ),
      ),
    isDone: async (_, person) => (await person.comments()).length > 0,
    async judge(_, person) {
      const { length } = await person.comments();
      return [length > 1 && `duplicate: ${length} comments`];
    },
  },

  {
    name: 'last-sign-in',
    settings: { SF_LAST_SIGN_IN: 'true' },
    async prepare(stack) {
      const person = await seedCustomer(stack);
      const where = { sfAccountId: person.sfAccountId };
      return Object.assign(person, {
        isRecorded: async () => (await stack.db.signInCopy.count({ where })) > 0,
      });
    },
    // A run takes every user's sign-in, so another trial's can leave this one's with nothing to send.
    async start(stack, person) {
      const earlier = (await person.calls()).length;
      await until(async () => {
        await stack.store.users.noteSignIn(person.userId);
        await atTheDesk(stack, person, 'copySignIns').catch(() => undefined);
        return (await person.calls()).slice(earlier).some(({ writes }) => writes);
      }, PATIENCE_MS);
    },
    isDone: hasSignIn,
    judge: async (held, person) => [
      !hasSignIn(held) &&
        (await person.isRecorded()) &&
        'a sign-in that Salesforce lacks is recorded as copied',
    ],
  },
];
