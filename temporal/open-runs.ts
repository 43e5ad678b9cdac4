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

/** Asks Temporal at each scrape, since no worker knows of the runs that it does not hold. */
export function gaugeOpenRuns(client: Client): Gauge {
  const countAt = (stage: Stage) =>
    client.withDeadline(Date.now() + 3 * SECOND, () =>
      client.workflow.count(`ExecutionStatus = "Running" AND ${SEARCH_ATTRIBUTES.stage.name} = "${stage}"`),
    );

  return new Gauge({
    name: 'kaitsu_open_runs',
    help: 'Open runs in the whole namespace. Every worker reports the same figure.',
    labelNames: ['stage'],
    async collect() {
      await Promise.all(
        OPEN_STAGES.map((stage) =>
          countAt(stage).then(
            ({ count }) => this.set({ stage }, count),
            // No figure is better than a stale one.
            () => this.remove({ stage }),
          ),
        ),
      );
    },
  });
}
