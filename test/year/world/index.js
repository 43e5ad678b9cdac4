// What a year is played against: the real API and worker, Postgres, Redis, Temporal's test server and the sandbox.
// They share a clock with this process's `Date`, so a process holds one world.
import { createHmac, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { loopback } from '../../../dist/cli/stack/environment.js';
import { SCHEDULES } from '../../../dist/temporal/schedules.js';
import { waitingFilter } from '../../../dist/temporal/waiting-runs.js';
import { SEARCH_ATTRIBUTES } from '../../../dist/workflows/messages.js';
import { httpClient, ok } from '../../support/http.js';
import { runClient } from '../../support/runs.js';
import { sandboxClient } from '../../support/sandbox.js';
import { runCommand } from './commands.js';
import { startProcesses } from './processes.js';
import { timeOf } from './time.js';

const MINUTE = 60_000;

export async function startWorld({
  profile = 'plain',
  billing = 'anniversary',
  tax = 'inclusive',
  start = new Date('2027-04-01T09:00:00+09:00'),
  env: overrides,
} = {}) {
  const parts = await startProcesses({
    start: Number(start),
    sandboxProfile: [profile, `tax-${tax}`, ...(billing === 'anniversary' ? [] : [billing])].join(),
    env: { ...(tax === 'exclusive' && { PRICE_BOOK_TAX_RATE: '10' }), ...overrides },
  });
  const { settings, env, client, db, store, stop } = parts;
  // For the commands.
  Object.assign(process.env, env);
  const api = httpClient(loopback(settings.PORT));
  const sandbox = sandboxClient(loopback(settings.SANDBOX_PORT), parts.sandbox);
  const time = timeOf(parts, sandbox);
  const lastRuns = new Map();

  /** Starts a schedule's workflow as Temporal would, whose test server has no schedules. */
  async function trigger(id) {
    const { action, policies } = SCHEDULES.find(({ scheduleId }) => scheduleId === id);
    const last = lastRuns.get(id);
    if (last && (await last.describe()).status.name === 'RUNNING') {
      if (policies.overlap === 'SKIP') return;
      await last.cancel();
    }
    const workflowId = `${action.workflowId}-${new Date().toISOString()}`;
    lastRuns.set(id, await client.workflow.start(action.workflowType, { ...action, workflowId }));
  }

  async function runSchedules(...ids) {
    await Promise.all(ids.map(trigger));
    await time.rest({ within: MINUTE });
  }

  async function listRuns(query) {
    const runs = [];
    for await (const { workflowId, type, startTime, typedSearchAttributes } of client.workflow.list({
      query,
    })) {
      const [stage, errorCode, sfAccountId] = ['stage', 'errorCode', 'sfAccountId'].map((name) =>
        typedSearchAttributes.get(SEARCH_ATTRIBUTES[name]),
      );
      runs.push({ workflowId, type, startTime, stage, errorCode, sfAccountId });
    }
    return runs;
  }

  const world = {
    settings,
    env,
    db,
    store,
    temporal: client,
    api,
    apiUrl: api.url,
    sandbox,
    logs: join(settings.DATA_DIR, 'logs'),
    run: (workflowId) => runClient(client, workflowId),
    stop,

    now: () => new Date(),
    ...time,
    cron: async () => ok(await sandbox.http.post('/sandbox/whmcs/cron', {})),
    async night() {
      await world.cron();
      await runSchedules('sweep', 'line-sweep', 'reconciliation');
    },

    /** The signed event that the shipped hook file sends. `about` has `clientId`, and `serviceId` for a service's. */
    hook(event, about) {
      const body = JSON.stringify({ event, ...about, timestamp: new Date(), nonce: randomUUID() });
      const signature = createHmac('sha256', env.WHMCS_WEBHOOK_SECRET).update(body).digest('hex');
      return api.post('/api/webhooks/whmcs', body, { 'x-whmcs-signature': signature });
    },

    kaitsu: (...words) => time.during(runCommand(...words)),
    signal: (workflowId, name, ...input) => world.run(workflowId).signal(name, ...input),
    findings: () => store.findings.listOpen(),
    openRuns: () => listRuns('ExecutionStatus="Running"'),
    async stuckRuns() {
      const runs = (await listRuns(waitingFilter())).filter(
        ({ workflowId }) => workflowId !== 'open-findings',
      );
      return Promise.all(
        runs.map(async (run) => ({ ...run, details: await world.run(run.workflowId).details() })),
      );
    },
  };
  return world;
}
