import type { Status } from '../status.ts';
import { operationKey, type Operation } from './operation.ts';

/** A line's open operations. `waiting` is in the order that they fall due. */
export interface LineQueue {
  running: Operation[];
  waiting: Operation[];
  /** When the latest plan, voice or network change was confirmed. */
  pacedAt?: number;
}

export interface Turn {
  start?: Operation;
  /** When the next operation that is not yet ready will be. */
  wakeAt?: number;
}

/** Plan, voice and network changes keep a gap between them. */
const isPaced = (operation: Operation) => 'gapMs' in operation;

const mayPass = (operation: Operation, other: Operation): boolean =>
  operation.kind === 'top-up' && isPaced(other);

/** One change at a time, in the order that they fall due. One that waits for a date or a gap holds up nothing. */
export function nextTurn({ running, waiting, pacedAt = 0 }: LineQueue, now: number): Turn {
  const readyAt = (operation: Operation): number =>
    Math.max(operation.dueAt, isPaced(operation) ? pacedAt + operation.gapMs : 0);
  const ready = waiting.filter((operation) => readyAt(operation) <= now);
  const later = waiting.map(readyAt).filter((instant) => instant > now);
  return {
    start: ready.find((operation, place) =>
      [...running, ...ready.slice(0, place)].every((other) => mayPass(operation, other)),
    ),
    wakeAt: later.length > 0 ? Math.min(...later) : undefined,
  };
}

/** What a line is doing now, and when it next has something to do. */
export interface Agenda {
  running: Operation[];
  wakeAt?: number;
}

export const isIdle = ({ running, wakeAt }: Agenda): boolean => running.length === 0 && wakeAt === undefined;

export function statusOfAgenda({ running, wakeAt }: Agenda): Status {
  const runs = running.map((operation) => `Waiting for the run \`${operationKey(operation)}\`.`);
  const next = wakeAt === undefined ? [] : [`The next change is due at ${new Date(wakeAt).toISOString()}.`];
  return { stage: 'scheduled', details: [...runs, ...next].join('\n\n') };
}
