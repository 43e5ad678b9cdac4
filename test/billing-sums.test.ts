import fc from 'fast-check';
import { useAccounting } from './support/accounting.js';
import { daysAfter, firstOfMonth, monthsAfter } from './support/billing.js';

const office = useAccounting();

const PRICES = { PASI_5G: 1500, PASI_10G: 2100, PASI_25G: 3200, PASI_50G: 4500 };
/** A multiple of every month's length, so that a day's price is a whole number of these. */
const PARTS = 28n * 29n * 30n * 31n;

/** The exact price of the days from `from` until the day before `until`, in parts of a yen. */
function priceOfDays(from, until, firstCycle, priceOn) {
  let parts = 0n;
  let cycle = firstCycle;
  for (let day = from; day < until; day = daysAfter(day, 1)) {
    if (day >= monthsAfter(cycle, 1)) cycle = monthsAfter(cycle, 1);
    const days = (Date.parse(monthsAfter(cycle, 1)) - Date.parse(cycle)) / 86_400_000;
    parts += (BigInt(priceOn(day)) * PARTS) / BigInt(days);
  }
  return parts;
}

const story = fc.record({
  style: fc.constantFrom('plain', 'prorata', 'prorata-next-month'),
  tax: fc.constantFrom('tax-inclusive', 'tax-exclusive'),
  isVersion9: fc.boolean(),
  // November has 30 days, so WHMCS has nothing to round in a first part month, and February is near.
  start: fc.integer({ min: 0, max: 29 }).map((days) => daysAfter('2031-11-01', days)),
  changes: fc.array(fc.record({ wait: fc.nat(25), planCode: fc.constantFrom(...Object.keys(PRICES)) }), {
    minLength: 2,
    maxLength: 6,
  }),
  lastWait: fc.nat(25),
});

test(
  'any changes and a cancellation cost the sum of the days, rounded down once, and as they were shown',
  () =>
    fc.assert(
      fc.asyncProperty(story, async ({ style, tax, isVersion9, start, changes, lastWait }) => {
        const profile = [style !== 'plain' && style, tax, isVersion9 && 'whmcs-9'].filter(Boolean).join();
        const client = await office.newClient(start, profile);
        const [plan] = await client.order(['SIM-DATA-VOICE-5GB']);
        const had = [{ from: start, planCode: 'PASI_5G' }];
        let [day, shown] = [start, 0];
        for (const { wait, planCode } of changes) {
          await client.waitUntil((day = daysAfter(day, wait)));
          if (planCode === had.at(-1).planCode) continue;
          shown += (await client.changePlan(plan, planCode)).amount;
          had.push({ from: day, planCode });
        }
        await client.waitUntil((day = daysAfter(day, lastWait)));
        shown += (await client.cancel(plan)).amount;
        await client.waitUntil(daysAfter(day, 70));

        const parts = priceOfDays(
          start,
          monthsAfter(firstOfMonth(day), 1),
          style === 'plain' ? start : firstOfMonth(start),
          (on) => PRICES[had.findLast(({ from }) => from <= on).planCode],
        );
        const owed = Number((parts * (tax === 'tax-exclusive' ? 110n : 100n)) / (PARTS * 100n));
        const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
        expect(sum(await client.charges()) - (await client.client()).credit).toBe(owed);

        const isSettlement = ([text]) => /^(Change from|End of)/.test(text);
        const invoiced = (await client.invoices()).filter(({ lines }) => lines.every(isSettlement));
        const credited = (await client.credits()).filter(isSettlement);
        expect(sum(invoiced.map(({ total }) => total)) - sum(credited.map(([, amount]) => amount))).toBe(
          shown,
        );
      }),
      { numRuns: Number(process.env.BILLING_RUNS ?? 15), seed: Number(process.env.BILLING_SEED ?? 1) },
    ),
  600_000,
);
