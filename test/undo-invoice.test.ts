import fc from 'fast-check';
import { undoInvoice } from '../dist/activities/undo-invoice.js';
import { today, useWhmcs } from './support/billing.js';

const site = useWhmcs();

/** A ledger that has forgotten everything, so that only WHMCS's own records can stop a second return. */
const once = { change: ({ send }) => send() };

const story = fc.record({
  version: fc.subarray(['whmcs-9', 'whmcs-9-keeps-credit', 'whmcs-9-hides-credit', 'whmcs-9-unmarked-notes']),
  tax: fc.constantFrom('plain', 'tax-inclusive', 'tax-exclusive', 'tax-exclusive,yen-fractions'),
  price: fc.integer({ min: 1, max: 9000 }),
  credit: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 12_000 })),
  isCharged: fc.boolean(),
  isCancelledByStaff: fc.boolean(),
  undos: fc.integer({ min: 1, max: 3 }),
});

test('however an invoice was paid, and however often it is undone, the client has back what it paid', () =>
  fc.assert(
    fc.asyncProperty(story, async ({ version, tax, price, credit, isCharged, isCancelledByStaff, undos }) => {
      const { sandbox, whmcs, newClient } = site;
      await sandbox.profile([tax, ...version].join());
      const books = await newClient();
      if (credit > 0) await books.giveCredit(credit);
      const id = await whmcs.createInvoice({
        clientId: books.clientid,
        lines: [{ description: 'Data', amount: price * 100, isTaxed: true }],
        dueDate: today(),
        notes: '',
      });
      if (isCharged) await books.cron();
      if (isCancelledByStaff) await books.staff('patch', `invoices/${id}`, { status: 'Cancelled' });

      for (let undo = 0; undo < undos; undo++) await undoInvoice({ whmcs, once }, id);
      await books.cron();

      const [charged = 0, ...again] = await books.charges();
      expect([isCharged || charged === 0, again]).toEqual([true, []]);
      expect((await books.client()).credit).toBeCloseTo(credit + charged, 2);
    }),
    { numRuns: 60 },
  ));
