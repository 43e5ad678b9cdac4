import { disturb } from './chaos/cases.js';
import { flowNamed } from './chaos/flows/index.js';
import { CHAOS_SETTINGS, runMatrix, sample, seeded } from './chaos/matrix.js';
import { Trial } from './chaos/trial.js';
import { watchRuns } from './chaos/watcher.js';
import { useStack } from './support/stack.js';

const esimOrder = flowNamed('esim-order');
const stack = useStack({ ...CHAOS_SETTINGS, ...esimOrder.settings });

test('a seeded slice of the fault matrix passes', async () => {
  const pick = (cases) => sample(cases, 16, seeded(5));
  const results = await runMatrix(stack, [esimOrder], { pick });
  expect(results).toHaveLength(16);
  expect(results.filter(({ problems }) => problems.length > 0)).toEqual([]);
}, 240_000);

test('with the write-once mechanism bypassed, the judge reports duplicates', async () => {
  // A ledger that forgets each claim at once makes every attempt look like the first.
  await stack.db.$executeRaw`
    CREATE FUNCTION forget() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN DELETE FROM writes WHERE key = NEW.key; RETURN NULL; END'`;
  await stack.db
    .$executeRaw`CREATE TRIGGER forget AFTER INSERT ON writes FOR EACH ROW EXECUTE FUNCTION forget()`;

  const watcher = watchRuns(stack);
  async function loseReply(provider, operation) {
    const trial = await Trial.prepare(stack, watcher, esimOrder);
    await disturb(trial, { kind: 'drop-reply', call: { provider, operation } });
    return trial.judgeAndMend();
  }
  const [orders, lines] = await Promise.all([
    loseReply('whmcs', 'AddOrder'),
    loseReply('freebit', '/mvno/esim/addAcnt/'),
  ]).finally(() => stack.db.$executeRaw`DROP FUNCTION forget CASCADE`);
  expect(orders).toContain('duplicate: 2 live WHMCS orders');
  expect(lines).toContain('duplicate: 2 lines');
});
