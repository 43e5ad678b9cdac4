import { seedUser, withCookies } from '../../support/access.js';
import { DETAILS, GET_STARTED, newPerson, PASSWORD, verifyEmail } from '../../support/customers.js';
import { ok } from '../../support/http.js';
import { until } from '../../support/until.js';

const MAIL_PATIENCE_MS = 45_000;

const duplicates = ({ accounts, clients, cases }) =>
  Object.entries({ Accounts: accounts, 'WHMCS clients': clients, Cases: cases }).map(
    ([kind, records]) => records.length > 1 && `duplicate: ${records.length} ${kind}`,
  );

/** A way to a new user. `seed` gives the email its status. */
function enrolment(name, route, { seed, ...more } = {}) {
  return {
    name,
    async prepare(stack) {
      const person = newPerson(stack);
      await seed?.(stack.sandbox, person.email);
      const { sessionToken, accountStatus } = await verifyEmail(person);
      const findUser = () => stack.store.users.findByEmail(person.email);
      return Object.assign(person, { sessionToken, accountStatus, findUser });
    },
    start: (stack, { api, sessionToken }) =>
      api.post(`${GET_STARTED}/${route}`, { ...DETAILS, sessionToken, password: PASSWORD }),
    isDone: async (held, person) => (await person.findUser()) !== undefined,
    async judge(held, person, stuck) {
      const user = await person.findUser();
      const [client] = held.clients;
      const isLive = client?.status === 'Active';
      return [
        ...duplicates(held),
        user && !(isLive && user.whmcsClientId === client.id) && 'the user has no Active client',
        user && user.sfAccountId !== held.accounts[0]?.Id && 'the user has no Account',
        !user &&
          !stuck &&
          isLive !== (person.accountStatus === 'whmcs_unmapped') &&
          `a client is left ${client?.status}`,
      ];
    },
    ...more,
  };
}

/** Makes the last step of the person's next signup fail, by deleting the password that it needs. */
async function loseNextPassword(stack, { email }) {
  const { db } = stack;
  await (stack.losesPasswords ??= (async () => {
    await db.$executeRaw`CREATE TABLE doomed (email text)`;
    await db.$executeRaw`CREATE FUNCTION lose() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN
      DELETE FROM doomed WHERE email = NEW.email;
      IF FOUND THEN DELETE FROM pending_passwords WHERE id = NEW.id; END IF;
      RETURN NULL; END'`;
    await db.$executeRaw`CREATE TRIGGER lose AFTER INSERT ON pending_passwords FOR EACH ROW EXECUTE FUNCTION lose()`;
  })());
  await db.$executeRaw`INSERT INTO doomed VALUES (${email})`;
}

/** Does `ask`, and returns the code that follows, unless a fault keeps its mail away. */
async function codeAfter(person, ask) {
  const earlier = (await person.mail()).length;
  await ask();
  const next = async () => /\d{6}/.exec((await person.mail())[earlier].text)[0];
  return until(next, MAIL_PATIENCE_MS).catch(() => undefined);
}

/** A way for a user to sign in. `attempt` resolves with its last reply. */
const signIn = (name, attempt) => ({
  name,
  prepare: seedUser,
  async start(stack, person) {
    const reply = await attempt(person, withCookies(person.api));
    person.isSignedIn ||= reply?.body.user?.id === person.userId;
  },
  isDone: (held, person) => person.isSignedIn === true,
  judge: duplicates,
});

export const flows = [
  enrolment('signup', 'complete-account', {
    undoneBy: { provider: 'whmcs', operation: 'AddClient', arrange: loseNextPassword },
  }),
  enrolment('signup-with-eligibility', 'signup-with-eligibility', {
    seed: (sandbox, email) => sandbox.create('Account', { LastName: '山田', PersonEmail: email }),
  }),
  enrolment('migration', 'migrate-whmcs-account', {
    seed: async (sandbox, email) => ok(await sandbox.http.post('/sandbox/whmcs/clients', { email })),
    undoneBy: { provider: 'salesforce', operation: 'create Account', arrange: loseNextPassword },
  }),

  {
    name: 'guest-eligibility',
    prepare: newPerson,
    start: (stack, { api, email }) => api.post(`${GET_STARTED}/guest-eligibility`, { ...DETAILS, email }),
    isDone: ({ cases }) => cases.length > 0,
    judge: duplicates,
  },

  signIn('login-handoff', async (person, browser) => {
    const { email } = person;
    const code = await codeAfter(person, () => browser.post(`${GET_STARTED}/send-code`, { email }));
    // A failed look-up leaves the code usable, so the customer sends it again.
    const verify = async () =>
      (await browser.post(`${GET_STARTED}/verify-code`, { email, code })).status !== 503;
    if (code) await until(verify);
    return browser.post(`${GET_STARTED}/login`, { password: PASSWORD });
  }),

  {
    ...signIn('login-code', async (person, browser) => {
      let loginToken;
      const ask = async () =>
        ({ loginToken } = ok(
          await browser.post('/api/auth/login', { email: person.email, password: PASSWORD }),
        ));
      const code = await codeAfter(person, ask);
      return browser.post('/api/auth/login/verify-otp', { loginToken, code });
    }),
    // A code that was never used keeps its run open for ten minutes.
    isBystander: ({ isOpen, stage }) => isOpen && stage === 'running',
  },

  {
    name: 'password-reset',
    prepare: seedUser,
    async start(stack, person) {
      await person.api.post('/api/auth/request-password-reset', { email: person.email });
      const mailed = async () => /token=(\S+)/.exec((await person.mail()).at(-1).text)[1];
      const token = await until(mailed, MAIL_PATIENCE_MS).catch(() => undefined);
      const { status } = await person.api.post('/api/auth/reset-password', { token, password: PASSWORD });
      person.isReset ||= status === 200;
    },
    isDone: (held, person) => person.isReset === true,
    judge: duplicates,
  },
];
