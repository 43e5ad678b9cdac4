import { randomInt, randomUUID } from 'node:crypto';
import { ok } from './http.js';
import { seedCustomer } from './seed.js';
import { until } from './until.js';

const digits = (count) => Array.from({ length: count }, () => randomInt(10)).join('');

export const newMobileNumber = () => `090${randomInt(2, 10)}${digits(7)}`;

export const portInOf = (phone) => ({
  reservationNumber: digits(10),
  expiryDate: new Date(Date.now() + 10 * 86_400_000).toISOString().slice(0, 10),
  phone,
  lastName: '山田',
  firstName: '花子',
  lastNameKana: 'やまだ',
  firstNameKana: 'ﾊﾅｺ',
  gender: 'F',
  dateOfBirth: '1990-01-31',
});

/** What staff put on an Order for a physical SIM. */
export const cardFields = (phone) => ({
  SIM_Card_Product_Number__c: `AX${digits(13)}`,
  SIM_Card_Phone_Number__c: phone,
});

/** Has the person's holdings show the line with this number, whatever its EID is or becomes. */
export function followNumber(stack, person, msisdn) {
  const { holdings } = person;
  person.msisdn = msisdn;
  person.holdings = async () => {
    const [held, { freebit }] = await Promise.all([holdings(), stack.sandbox.state()]);
    return { ...held, lines: freebit.lines.filter(({ account }) => account === msisdn) };
  };
}

/** A live line and the WHMCS service that bills it. */
export async function seedLine(sandbox, clientid, line = {}, service = {}) {
  const { account } = ok(await sandbox.http.post('/sandbox/freebit/lines', line));
  const values = { clientid, sku: 'SIM-DATA-VOICE-50GB', notes: `Line: ${account}`, ...service };
  return { msisdn: account, serviceId: ok(await sandbox.http.post('/sandbox/whmcs/services', values)).id };
}

/** A signed-in customer with a card and a live eSIM line. */
export async function seedSubscriber(stack, { line, service } = {}) {
  const person = await seedCustomer(stack);
  const seeded = await seedLine(stack.sandbox, person.whmcsClientId, { eid: person.eid, ...line }, service);
  return asSubscriber(stack, person, seeded);
}

/** Gives a customer the means to use one line, and staff the means to edit it and its service. */
export function asSubscriber(stack, person, { msisdn, serviceId }) {
  const sim = `/api/subscriptions/${serviceId}/sim`;
  followNumber(stack, person, msisdn);

  /** Asks for a change, and returns the means to follow it. */
  async function ask(kind, body = {}, headers = { 'idempotency-key': randomUUID() }) {
    const { operationId } = ok(await person.api.post(`${sim}/${kind}`, body, headers));
    const path = `${sim}/operations/${operationId}`;
    const read = async () => ok(await person.api.get(path));
    return {
      operationId,
      read,
      run: stack.run(`line-${serviceId}-${kind}-${operationId}`),
      withdraw: () => person.api.delete(path),
      ended: () => until(() => read().then((operation) => operation.endedAt && operation)),
    };
  }

  const editService = async (changes) =>
    ok(await stack.sandbox.http.patch(`/sandbox/whmcs/services/${serviceId}`, changes));
  const editLine = async (changes) =>
    ok(await stack.sandbox.http.patch(`/sandbox/freebit/lines/${msisdn}`, changes));
  return Object.assign(person, { serviceId, sim, ask, editService, editLine });
}
