import { signedInBrowser } from '../../support/access.js';
import { newCustomer } from '../../support/customers.js';
import { ok } from '../../support/http.js';

export default {
  'a customer keeps their session, and can sign in again': {
    before: (stack) => newCustomer(stack),
    async after(stack, customer) {
      expect(ok(await customer.api.get('/api/me')).email).toBe(customer.email);
      const browser = await signedInBrowser({ ...customer, api: stack.api });
      expect(ok(await browser.get('/api/me')).email).toBe(customer.email);
    },
  },
};
