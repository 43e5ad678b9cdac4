import { randomUUID } from 'node:crypto';
import { newPerson } from './customers.js';
import { ok } from './http.js';

/** A signed-in customer with a card, written straight into each system. It is far quicker than a signup. */
export async function seedCustomer(stack) {
  const person = newPerson(stack);
  const { email } = person;
  const whmcsClientId = Number(ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', { email })).id);
  const sfAccountId = await stack.sandbox.create('Account', {
    FirstName: '花子',
    LastName: '山田',
    PersonEmail: email,
  });
  await stack.sandbox.addCard(email);

  const { users, sessions } = stack.store;
  const credentialId = await users.reservePassword(email);
  await users.fillPassword(credentialId, 'none');
  const userId = await users.create({
    applicant: { email, firstName: '花子', lastName: '山田' },
    credentialId,
    createdBy: randomUUID(),
    whmcsClientId,
    sfAccountId,
  });
  const { accessToken } = await sessions.open(userId);
  const api = person.api.with({ authorization: `Bearer ${accessToken}` });
  return Object.assign(person, { userId, whmcsClientId, sfAccountId, api });
}
