import {
  CancellationScope,
  setCurrentDetails,
  setHandler,
  upsertSearchAttributes,
} from '@temporalio/workflow';
import type { ErrorCode } from '../../domain/errors.ts';
import type { Fault, Resolution } from '../../domain/faults.ts';
import { escapeMarkdown } from '../../domain/text.ts';
import { resolve, retry, SEARCH_ATTRIBUTES, type Stage } from '../messages.ts';
import { adviceFor, readResolution } from './advice.ts';
import { StageMeter } from './stage-meter.ts';

export interface Standing {
  stage: Stage;
  /** Markdown. */
  details: string;
  errorCode?: ErrorCode;
}

/** A step that keeps failing. */
export interface Trouble {
  label: string;
  fault: Fault;
  needsOperator: boolean;
  resolution?: Resolution;
}

const NOTES_SHOWN = 5;

/** What an operator sees of a run, and what they have sent it. */
export class Run {
  /** Counts the requests to try again. A wait ends when it changes. */
  nudges = 0;
  /** When the latest `retry` arrived. */
  retriedAt?: number;
  cancelRequested = false;
  /** Optional steps that have not ended. */
  background = 0;
  standing: Standing = { stage: 'running', details: 'Working.' };

  private readonly troubles = new Set<Trouble>();
  private readonly meter = new StageMeter();
  private notes: string[] = [];
  private indexed: Pick<Standing, 'errorCode'> & { stage?: Stage } = {};

  constructor() {
    CancellationScope.current().cancelRequested.catch(() => (this.cancelRequested = true));
    const onRetry = (): void => {
      this.retriedAt = Date.now();
      this.nudges++;
    };
    setHandler(retry, onRetry, {
      description: 'Try again now. Takes no input, and never repeats a write whose outcome is unknown.',
    });
    setHandler(resolve, (input) => this.takeResolution(input), {
      description:
        'Settle a write whose outcome is unknown: {"happened": true, "msisdn": "…"} or {"happened": false}.',
    });
  }

  show(standing: Standing): void {
    this.standing = standing;
    this.render();
  }

  /** Shows the run as working, unless it has shown something else by now. */
  announce(): void {
    if (!this.indexed.stage) this.render();
  }

  report(trouble: Trouble): void {
    this.troubles.add(trouble);
    this.render();
  }

  clear(trouble: Trouble): void {
    if (this.troubles.delete(trouble)) this.render();
  }

  /** Adds a line of Markdown to the details. */
  note(text: string): void {
    this.notes = [...this.notes, text].slice(-NOTES_SHOWN);
    this.render();
  }

  /** Settles only the send that the run is waiting on now, since Reset delivers old signals again. */
  private takeResolution(input: unknown): void {
    const trouble = [...this.troubles].find(({ fault, resolution }) => fault.unresolved && !resolution);
    const reading = trouble?.fault.unresolved
      ? readResolution(input, trouble.fault.unresolved)
      : 'no write is waiting for it';
    if (typeof reading === 'string') this.note(`A \`resolve\` was ignored: ${reading}.`);
    else if (trouble) trouble.resolution = reading;
  }

  private render(): void {
    const troubles = [...this.troubles];
    const blocker = troubles.find(({ needsOperator }) => needsOperator);
    const stage = blocker ? 'needs-operator' : this.standing.stage;
    const errorCode = blocker?.fault.code ?? this.standing.errorCode;
    const problems = troubles.map(
      ({ label, fault, needsOperator }) =>
        `**${label}** failed with \`${fault.code}\`: ${escapeMarkdown(fault.detail)}\n\n${adviceFor(fault, needsOperator)}`,
    );
    setCurrentDetails([...(blocker ? [] : [this.standing.details]), ...problems, ...this.notes].join('\n\n'));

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
