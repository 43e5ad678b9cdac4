import { metricMeter } from '@temporalio/workflow';
import type { Stage } from '../../domain/status.ts';
import { SECOND } from '../../domain/time.ts';

/** The stages in which the work is not yet due. */
const NOT_DUE: Stage[] = ['awaiting-approval', 'scheduled', 'awaiting-payment-method'];

const recordSince = (since: number, name: string, help: string, tags = {}): void =>
  metricMeter.createHistogram(name, 'float', undefined, help).record((Date.now() - since) / SECOND, tags);

/** Measures a run's way through its stages. The SDK's meter is silent in replay, and writes nothing to history. */
export class StageMeter {
  private stage: Stage = 'running';
  private enteredAt = Date.now();
  private dueAt = Date.now();

  enter(stage: Stage, errorCode = ''): void {
    metricMeter
      .createCounter('kaitsu_stage_entries', undefined, 'Runs that reached a stage')
      .add(1, { stage, error_code: errorCode });
    if (stage === this.stage) return;
    recordSince(this.enteredAt, 'kaitsu_stage_duration_seconds', 'Time spent in a stage', {
      stage: this.stage,
    });
    if (NOT_DUE.includes(this.stage)) this.dueAt = Date.now();
    if (stage === 'done')
      recordSince(this.dueAt, 'kaitsu_fulfilment_duration_seconds', 'From the work falling due to done');
    this.stage = stage;
    this.enteredAt = Date.now();
  }
}
