// A year-old customer base, written straight into the sandbox's journal and Postgres, since requests would take minutes.
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { CATALOG } from '../dist/sandbox/catalog.js';
import { Carrier } from '../dist/sandbox/freebit/carrier.js';
import { openInbox } from '../dist/sandbox/mail.js';
import { Profile } from '../dist/sandbox/profile.js';
import { Org } from '../dist/sandbox/salesforce/org.js';
import { PERSON_RECORD_TYPE_ID, PRICEBOOK_ID, seedOrg } from '../dist/sandbox/salesforce/seed.js';
import { Store } from '../dist/sandbox/store.js';
import { openBooks } from '../dist/sandbox/whmcs/books.js';
import { addClient } from '../dist/sandbox/whmcs/clients.js';
import { findProduct } from '../dist/sandbox/whmcs/products.js';
import { addService } from '../dist/sandbox/whmcs/services.js';

const YEAR_AGO = new Date(Date.now() - 366 * 86_400_000);
const regdate = YEAR_AGO.toISOString().slice(0, 10);
const LINE = { eid: '', planCode: 'PASI_50G', simKind: 'E0', contractLine: '4G', state: 'active' };

/** Each customer has a login, an Account, a SIM plan with its line, and a VPN with its Order. */
function addCustomer({ books, org, carrier }, number) {
  const email = `customer${number}@example.jp`;
  const clientId = addClient(books, { email }).id;
  const bill = (sku, values) => {
    const product = findProduct(books, CATALOG.find((item) => item.sku === sku).pid);
    return addService(books, product, { clientid: clientId, status: 'Active', regdate, ...values }).id;
  };
  const create = (object, fields) => org.create(object, fields, { isStaff: true }).Id;

  const { account: msisdn, iccid } = carrier.add(LINE);
  const serviceId = bill('SIM-DATA-VOICE-50GB', { domain: msisdn });
  bill('VPN-REMOTE-ACCESS-USA-SF', { orderid: number });
  const sfAccountId = create('Account', {
    RecordTypeId: PERSON_RECORD_TYPE_ID,
    LastName: '山田',
    PersonEmail: email,
  });
  create('Order', {
    AccountId: sfAccountId,
    Pricebook2Id: PRICEBOOK_ID,
    EffectiveDate: regdate,
    Status: 'Approved',
    Activation_Status__c: 'Activated',
    WHMCS_Order_ID__c: String(number),
  });
  return { userId: randomUUID(), email, clientId, sfAccountId, msisdn, iccid, serviceId };
}

/** Gives the providers `count` customers, each made by `add`. Call it before the sandbox starts on this folder. */
export function seedEach(dataDir, count, add) {
  const [store, profile] = [new Store(join(dataDir, 'sandbox')), new Profile([])];
  const providers = {
    books: openBooks(store, profile, openInbox(store)),
    org: new Org(store, profile),
    carrier: new Carrier(store, 0),
  };
  seedOrg(providers.org);
  const customers = Array.from({ length: count }, (_, index) =>
    store.transaction(() => add(providers, index + 1)),
  );
  store.close();
  return customers;
}

export const seedProviders = (dataDir, services) => seedEach(dataDir, services / 2, addCustomer);

export async function seedDatabase(db, customers) {
  const addAll = (table, toRow) => db[table].createMany({ data: customers.map(toRow) });
  await addAll('user', ({ userId: id, email }) => ({
    id,
    email,
    passwordHash: 'none',
    firstName: '花子',
    lastName: '山田',
    credentialId: id,
    createdBy: id,
  }));
  await addAll('mapping', ({ userId, clientId, sfAccountId }) => ({
    userId,
    whmcsClientId: clientId,
    sfAccountId,
  }));
  await addAll('lineOwnership', ({ msisdn, iccid, serviceId, clientId }) => ({
    msisdn,
    iccid,
    serviceId,
    clientId,
    startedAt: YEAR_AGO,
  }));
  // As autovacuum would have done long since.
  await db.$executeRaw`ANALYZE`;
}
