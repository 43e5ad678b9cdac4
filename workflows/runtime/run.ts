import {
  CancellationScope,
  setCurrentDetails,
  setHandler,
  upsertSearchAttributes,
} from '@temporalio/workflow';
import { adviceFor, readResolution } from '../../domain/advice.ts';
import type { Fault, Resolution } from '../../domain/faults.ts';
import type { Status } from '../../domain/status.ts';
import { escapeMarkdown } from '../../domain/text.ts';
import { resolve, retry, SEARCH_ATTRIBUTES } from '../messages.ts';
import { StageMeter } from './stage-meter.ts';

export interface FailingStep {
  label: string;
  fault: Fault;
  needsOperator: boolean;
  resolution?: Resolution;
}

const NOTES_SHOWN = 5;

/** Lets operators find the run by its customer. */
export const showAccount = (sfAccountId: string): void =>
  upsertSearchAttributes([{ key: SEARCH_ATTRIBUTES.sfAccountId, value: sfAccountId }]);

/** What an operator sees of a run, and what they have sent it. */
export class Run {
  /** A wait between rounds ends when this count changes. */
  retryRequests = 0;
  /** When the latest `retry` arrived. */
  retriedAt?: number;
  cancelRequested = false;
  backgroundSteps = 0;
  readonly alertedCauses = new Set<string>();
  status: Status = { stage: 'running', details: 'Working.' };

  private readonly failing = new Set<FailingStep>();
  private readonly meter = new StageMeter();
  private notes: string[] = [];
  /** Why signals were ignored. These stand until a good one arrives, or the run ends. */
  private readonly ignored = new Set<string>();
  private indexed: Partial<Status> = {};

  constructor() {
    CancellationScope.current().cancelRequested.catch(() => (this.cancelRequested = true));
    const onRetry = (): void => {
      this.retriedAt = Date.now();
      this.retryRequests++;
    };
    setHandler(retry, onRetry, {
      description: 'Try again now. Takes no input, and never repeats a write whose outcome is unknown.',
    });
    setHandler(resolve, (input) => this.takeResolution(input), {
      description:
        'Settle a write whose outcome is unknown: {"happened": true, "msisdn": "…"} or {"happened": false}.',
    });
  }

  /** A change of stage or error code is a command, so a replay must make it at the same point. */
  show(status: Status): void {
    this.status = status;
    if (status.stage === 'done' || status.stage === 'undone') this.ignored.clear();
    this.render();
  }

  /** Shows the run as working, unless it has shown something else by now. */
  showStarted(): void {
    if (!this.indexed.stage) this.render();
  }

  showFailing(step: FailingStep): void {
    this.failing.add(step);
    this.render();
  }

  clearFailing(step: FailingStep): void {
    if (this.failing.delete(step)) this.render();
  }

  /** Adds a line of Markdown to the details. */
  note(text: string): void {
    this.notes = [...this.notes, text].slice(-NOTES_SHOWN);
    this.render();
  }

  ignoreSignal(explanation: string): void {
    this.ignored.add(explanation);
    this.render();
  }

  acceptSignal(): void {
    if (this.ignored.size === 0) return;
    this.ignored.clear();
    this.render();
  }

  /** Settles only the send that the run is waiting on now, since Reset delivers old signals again. */
  private takeResolution(input: unknown): void {
    const step = [...this.failing].find(({ fault, resolution }) => fault.unresolved && !resolution);
    if (!step?.fault.unresolved)
      return this.ignoreSignal('A `resolve` was ignored: no write was waiting for it.');
    const answer = readResolution(input, step.fault.unresolved);
    if (typeof answer === 'string') return this.ignoreSignal(`A \`resolve\` was ignored: ${answer}.`);
    step.resolution = answer;
    this.acceptSignal();
  }

  private render(): void {
    const failing = [...this.failing];
    const blocker = failing.find(({ needsOperator }) => needsOperator);
    const stage = blocker ? 'needs-operator' : this.status.stage;
    const errorCode = blocker?.fault.code ?? this.status.errorCode;
    const problems = failing.map(
      ({ label, fault, needsOperator }) =>
        `**${label}** failed with \`${fault.code}\`: ${escapeMarkdown(fault.detail)}\n\n${adviceFor(fault, needsOperator)}`,
    );
    const paragraphs = [!blocker && this.status.details, ...problems, ...this.notes, ...this.ignored];
    setCurrentDetails(paragraphs.filter(Boolean).join('\n\n'));

    // Each upsert is an event in history, so only changes are written.
    if (stage === this.indexed.stage && errorCode === this.indexed.errorCode) return;
    this.indexed = { stage, errorCode };
    this.meter.enter(stage, errorCode);
    upsertSearchAttributes([
      { key: SEARCH_ATTRIBUTES.stage, value: stage },
      { key: SEARCH_ATTRIBUTES.errorCode, value: errorCode ?? null },
    ]);
  }
}
