import { ok, settled } from '../../support/http.js';
import { seedCustomer } from '../../support/seed.js';

const OSAKA = { address1: '梅田1-1', city: '大阪市', state: '大阪府', postcode: '530-0001' };

const hasMoved = ({ clients }) => clients[0].postcode === OSAKA.postcode;
const isEligible = ({ accounts }) => accounts[0].Internet_Eligibility__c !== null;

/** A request whose whole result is one Case. */
const caseFlow = (name, send, prepare = seedCustomer) => ({
  name,
  prepare,
  start: (_, person) => settled(() => send(person)),
  isDone: ({ cases }) => cases.length > 0,
  judge: ({ cases }) => [cases.length > 1 && `duplicate: ${cases.length} Cases`],
});

export const flows = [
  {
    name: 'change-address',
    async prepare(stack) {
      const person = await seedCustomer(stack);
      await stack.sandbox.edit('Account', person.sfAccountId, { Internet_Eligibility__c: 'Home 1G' });
      return person;
    },
    start: (_, person) => settled(() => person.api.patch('/api/me/address', OSAKA)),
    isDone: (held) => hasMoved(held) && !isEligible(held),
    judge: (held, _, stuck) => [
      !stuck && hasMoved(held) && isEligible(held) && "the new address has the old one's eligibility",
      !hasMoved(held) && !isEligible(held) && 'the old address has lost its eligibility',
    ],
  },

  caseFlow('support-case', ({ api }) =>
    api.post(
      '/api/support/cases',
      { subject: 'Slow line', description: 'Since Monday.' },
      { 'idempotency-key': 'once' },
    ),
  ),

  caseFlow('eligibility-request', ({ api }) => api.post('/api/account/eligibility')),

  caseFlow(
    'cancellation-request',
    ({ api, serviceId }) => api.post(`/api/subscriptions/${serviceId}/cancellation`),
    async (stack) => {
      const person = await seedCustomer(stack);
      const service = { clientid: person.whmcsClientId, sku: 'VPN-REMOTE-ACCESS-USA-SF' };
      const { id } = ok(await stack.sandbox.http.post('/sandbox/whmcs/services', service));
      // The catalog is cached for all customers, so reading it is no step of this one's flow.
      ok(await person.api.get('/api/public/services/vpn'));
      return Object.assign(person, { serviceId: id });
    },
  ),
];
