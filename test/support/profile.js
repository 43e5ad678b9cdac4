import { seedUser } from './access.js';
import { mailedCode, newPerson, PASSWORD } from './customers.js';
import { settled } from './http.js';

/** A signed-in user whose password is `PASSWORD`. `next` is the inbox that they mean to move to. */
export async function seedMover(stack, next = newPerson(stack)) {
  const person = await seedUser(stack);
  const { accessToken } = await stack.store.sessions.open(person.userId);
  const api = person.api.with({ authorization: `Bearer ${accessToken}` });
  return Object.assign(person, { anonymous: person.api, api, next });
}

export const askToMove = ({ api, next }, currentPassword = PASSWORD) =>
  api.post('/api/me/email', { newEmail: next.email, currentPassword });

export const codeToMove = (person) => mailedCode(person.next, () => askToMove(person));

export const confirmMove = ({ api }, code) => settled(() => api.post('/api/me/email/verify', { code }));

/** The person's records, found by id, since their email is what changes. */
export async function recordsOf(stack, { userId, whmcsClientId, sfAccountId }) {
  const { whmcs, salesforce } = await stack.sandbox.state();
  const client = whmcs.clients.find(({ id }) => id === whmcsClientId);
  return {
    client,
    owner: whmcs.users.find(({ id }) => id === client.owner_user_id),
    account: salesforce.Account.find(({ Id }) => Id === sfAccountId),
    user: await stack.store.users.findById(userId),
  };
}

export async function emailsOf(stack, person) {
  const { client, owner, account, user } = await recordsOf(stack, person);
  return { client: client.email, owner: owner.email, account: account.PersonEmail, user: user.email };
}

export const everywhere = (email) => ({ client: email, owner: email, account: email, user: email });
