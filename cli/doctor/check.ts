import type { Client } from '@temporalio/client';
import type { Redis } from 'ioredis';
import { FaultError } from '../../domain/faults.ts';
import type { Providers } from '../../providers/index.ts';
import type { Database } from '../../store/connections.ts';
import type { Store } from '../../store/index.ts';
import type { Settings } from '../settings/schema.ts';

export interface Given {
  /** A live line that the deployer has named. */
  line?: string;
  /** What was ignored or doubted while the settings were read. */
  warnings?: string[];
}

/** What the checks look at. */
export interface Installation extends Providers, Given {
  settings: Settings;
  db: Database;
  redis: Redis;
  store: Store;
  temporal: Client;
}

/** From the worst to the best. Only FAIL fails the command. */
const STATUSES = ['FAIL', 'warn', 'skip', 'ok'] as const;
export type Status = (typeof STATUSES)[number];

/** One line of the report. Plain text is a failure, and says what to change. */
export type Remark = string | { status: Status; text: string };

/** Kaitsu works, but does without something until the deployer adds what this names. */
export const warning = (text: string): Remark => ({ status: 'warn', text });

/** Something that reading cannot confirm. */
export const unchecked = (text: string): Remark => ({ status: 'skip', text });

export const unless = (isWell: boolean, remark: Remark): Remark[] => (isWell ? [] : [remark]);

/** For a check that passes if its call is answered. */
export const answers = (call: () => Promise<unknown>) => (): Promise<Remark[]> => call().then(() => []);

export interface Check {
  name: string;
  /** The names of checks without which this one would only repeat their failure. */
  needs?: string[];
  run: () => Remark[] | Promise<Remark[]>;
  /** What to change if `run` throws. */
  advice?: string;
}

export interface Outcome {
  name: string;
  status: Status;
  lines: string[];
}

export function reasonOf(error: unknown): string {
  if (error instanceof FaultError) return error.fault.detail;
  const { message = '', code = 'No answer' } = Object(error) as Partial<NodeJS.ErrnoException>;
  // Prisma puts the reason last, under its own call.
  return message.trim().split('\n').at(-1) || code;
}

async function outcomeOf({ name, run, advice }: Check): Promise<Outcome> {
  const found = await Promise.resolve()
    .then(run)
    .catch((error: unknown) => [reasonOf(error), ...(advice ? [advice] : [])]);
  const remarks = found.map((remark) =>
    typeof remark === 'string' ? { status: 'FAIL', text: remark } : remark,
  );
  const worstFirst = STATUSES.flatMap((status) =>
    remarks.filter((remark) => remark.status === status).map(({ text }) => ({ status, text })),
  );
  return { name, status: worstFirst[0]?.status ?? 'ok', lines: worstFirst.map(({ text }) => text) };
}

/** Runs the checks side by side, each once those that it needs have ended. Those must come earlier in the list. */
export function runChecks(checks: Check[]): Promise<Outcome>[] {
  const started = new Map<string, Promise<Outcome & { blocker?: string }>>();

  async function run(check: Check): Promise<Outcome & { blocker?: string }> {
    const needed = (check.needs ?? []).map(
      (name) =>
        started.get(name) ?? Promise.reject(new Error(`No check before "${check.name}" is "${name}"`)),
    );
    const blocker = (await Promise.all(needed))
      .map(({ name, status, blocker }) => (status === 'FAIL' ? name : blocker))
      .find(Boolean);
    return blocker
      ? { name: check.name, status: 'skip', lines: [`Needs "${blocker}" to pass.`], blocker }
      : outcomeOf(check);
  }

  for (const check of checks) started.set(check.name, run(check));
  return [...started.values()];
}
