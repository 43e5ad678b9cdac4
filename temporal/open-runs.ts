import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@temporalio/client';
import { Gauge } from 'prom-client';
import { SECOND } from '../domain/time.ts';
import type { Stage } from '../domain/status.ts';
import { SEARCH_ATTRIBUTES } from '../workflows/messages.ts';

const OPEN_STAGES: Stage[] = [
  'awaiting-approval',
  'scheduled',
  'awaiting-payment-method',
  'awaiting-carrier',
  'running',
  'undoing',
  'needs-operator',
];

/** A stock server allows a namespace ten visibility queries a second, and the API and Web UI need some of those. */
const PAUSE_MS = 200;
const COUNTS_LIFETIME = 10 * SECOND;

interface SharedCache {
  read<T>(what: { key: string; tags: string[]; lifetime: number; fetch: () => Promise<T> }): Promise<T>;
}

async function countByStage(client: Client): Promise<[Stage, number][]> {
  const counts: [Stage, number][] = [];
  for (const stage of OPEN_STAGES) {
    if (counts.length > 0) await sleep(PAUSE_MS);
    const query = `ExecutionStatus = "Running" AND ${SEARCH_ATTRIBUTES.stage.name} = "${stage}"`;
    counts.push([stage, (await client.workflow.count(query)).count]);
  }
  return counts;
}

/** Asks Temporal, since no worker knows of the runs that it does not hold. All workers share one reading. */
export function gaugeOpenRuns(client: Client, cache: SharedCache): Gauge {
  const read = (): Promise<[Stage, number][]> =>
    cache.read({
      key: 'open-runs:all',
      tags: [],
      lifetime: COUNTS_LIFETIME,
      fetch: () => client.withDeadline(Date.now() + 5 * SECOND, () => countByStage(client)),
    });

  return new Gauge({
    name: 'kaitsu_open_runs',
    help: 'Open runs in the whole namespace. Every worker reports the same figure.',
    labelNames: ['stage'],
    async collect() {
      // No figure is better than a stale one.
      const counts = await read().catch(() => []);
      this.reset();
      for (const [stage, count] of counts) this.set({ stage }, count);
    },
  });
}
