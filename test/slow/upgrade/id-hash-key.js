import { randomBytes } from 'node:crypto';
import { service } from '../../../dist/cli/settings/schema.js';
import { openStorage } from '../../../dist/cli/wiring.js';
import { newCustomer } from '../../support/customers.js';

/** Judges a key as the first start after the upgrade does, with no fingerprint to go by. */
async function fits(env) {
  const { db, store, close } = await openStorage(service.parse(env), { warn() {} });
  await db.idHashKey.deleteMany();
  return store.idHashKey.fits().finally(close);
}

export default {
  "the release's users show which ID_HASH_KEY is the database's": {
    before: (stack) => newCustomer(stack),
    async after({ env }) {
      expect(await fits(env)).toBe(true);
      expect(await fits({ ...env, ID_HASH_KEY: randomBytes(32).toString('hex') })).toBe(false);
    },
  },
};
