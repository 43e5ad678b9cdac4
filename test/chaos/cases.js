import { booksOf } from '../support/billing.js';
import { until } from '../support/until.js';
import { Trial } from './trial.js';

const FAULTS = ['refuse', '403', '5xx-page', 'html-200', 'stall', 'cut-body', 'drop-reply', 'apply-late'];
const KILLS = { 'kill before': 'stall', 'kill after': 'apply-then-stall' };
const INTERRUPTIONS = ['cancel', 'terminate'];
/** A read applies nothing, so for one these are the same cases as `stall` and `kill before`. */
const ONLY_FOR_WRITES = ['apply-late', 'kill after'];

/** Runs a flow once, undisturbed or with the fault that undoes it. */
export async function record(stack, watcher, flow, undone, triesLeft = 2) {
  const trial = await Trial.prepare(stack, watcher, flow);
  if (undone) await trial.doom();
  await trial.start();
  const { isDone, problems } = await trial.verdict();
  // A request that is repeated just after its run was undone starts another, which a one-time fault lets pass.
  if (undone && isDone && problems.length === 0 && triesLeft > 0)
    return record(stack, watcher, flow, undone, triesLeft - 1);
  if (isDone === undone || problems.length > 0) {
    throw new Error(
      `${flow.name}: the ${undone ? 'undone' : 'clean'} run went wrong. Done: ${isDone}. ${problems.join('; ')}`,
    );
  }
  return trial;
}

/** Every case of a flow, found from a clean run and an undone one. */
export async function casesOf(stack, watcher, flow) {
  const paths = await Promise.all(
    [false, ...(flow.undoneBy ? [true] : [])].map((undone) => record(stack, watcher, flow, undone)),
  );
  const cases = [];
  for (const [index, trial] of paths.entries()) {
    const undone = index === 1;
    const calls = await trial.calls();
    // On the undone path, only the calls after the one that fails are new.
    const firstNew = undone
      ? calls.findIndex(
          ({ provider, operation }) =>
            provider === flow.undoneBy.provider && operation.includes(flow.undoneBy.operation),
        ) + 1
      : 0;
    const isChosen = ({ operation }) => flow.onlyAt?.includes(operation) ?? true;
    for (const { writes, ...call } of calls.slice(firstNew).filter(isChosen)) {
      const at = `at ${call.provider} ${call.operation} #${call.skip + 1}`;
      const kinds = [...FAULTS, ...Object.keys(KILLS), ...INTERRUPTIONS, ...(flow.meetsCron ? ['cron'] : [])];
      for (const kind of kinds.filter((each) => writes || !ONLY_FOR_WRITES.includes(each)))
        cases.push({ kind, call, undone, at });
    }
    for (const point of (await trial.resetPoints()).keys())
      cases.push({ kind: 'reset', point, undone, at: `to task ${point + 1}` });
  }
  return cases.map((each) => ({
    ...each,
    name: `${flow.name}${each.undone ? ' (undone)' : ''}: ${each.kind} ${each.at}`,
  }));
}

export const killsWorker = ({ kind }) => kind in KILLS;

/** Brings a case about. For one that kills the worker, `kill` resolves once the worker has been replaced. */
export async function disturb(trial, { kind, call, point, undone }, kill) {
  const { person, stack } = trial;
  const timeoutMs = Number(stack.env.PROVIDER_TIMEOUT_MS);
  if (undone) await trial.doom();

  if (kind === 'reset') {
    await trial.start();
    await trial.verdict();
    const points = await until(() => trial.resetPoints().then((found) => found.length > 0 && found));
    return trial.reset(points[Math.min(point, points.length - 1)]);
  }

  const isInterruption = INTERRUPTIONS.includes(kind);
  const fault =
    isInterruption || kind === 'cron'
      ? { fault: 'slow', delayMs: timeoutMs / 2 }
      : { fault: KILLS[kind] ?? kind, delayMs: timeoutMs + 500 };
  const faultId = await person.fault({ ...call, ...fault, times: 1 });
  const answered = trial.start();
  answered.catch(() => undefined);
  await trial.untilHit(faultId);
  if (isInterruption) await trial.eachOpenRun((handle) => handle[kind](), answered);
  if (kind === 'cron') await booksOf(stack.sandbox, person.whmcsClientId).cron();
  if (kind in KILLS) await kill();
  await answered;
  if (kind === 'terminate') await trial.start();
}
