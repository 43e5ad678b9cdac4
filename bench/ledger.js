import { randomInt } from 'node:crypto';
import { inTurns, median, report, timed } from './tools.js';

/** Two thousand customers, at about the hundred writes that each makes in `npm run year`. */
const ROWS_IN_A_YEAR = 200_000;
const ROWS_TO_AN_ORDER = 10;

/** The read by prefix that precedes each status of an Order, and the nightly pruning, as the ledger grows tenfold. */
export async function ledger({ db, store }) {
  let rows = 0;
  async function timesAt(count) {
    for (; rows < count; rows += ROWS_IN_A_YEAR)
      await db.$executeRaw`
          INSERT INTO writes (key, irreversible, state, send, "sentAt")
          SELECT 'order-' || n / ${ROWS_TO_AN_ORDER}::int || '.' || n, false, 'done', 1, now()
          FROM generate_series(${rows + 1}::int, ${rows + ROWS_IN_A_YEAR}::int) n`;
    await db.$executeRaw`ANALYZE writes`;
    const times = await inTurns(
      { rounds: 200, warmUp: 200 },
      () => timed(() => store.ledger.unsettled(`order-${randomInt(rows / ROWS_TO_AN_ORDER)}.`)),
      () => timed(() => store.ledger.prune(new Date(0))),
    );
    return times.map(median);
  }
  const [few, lots] = [await timesAt(ROWS_IN_A_YEAR), await timesAt(10 * ROWS_IN_A_YEAR)];
  const target = { atMost: 1.5 };
  report('A read by prefix among 2,000,000 ledger rows, against 200,000', lots[0], few[0], 'ms', target);
  report('Looking for rows to prune among them', lots[1], few[1], 'ms', target);
}
