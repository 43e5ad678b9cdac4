import { FaultError } from '../../domain/faults.ts';

/** What is wrong, each line with what to change; or why it cannot be told yet. */
export type Finding = string[] | { unknown: string };

export interface Check {
  name: string;
  /** Checks without which this one would only repeat their failure. */
  needs?: Check[];
  run: () => Promise<Finding>;
  /** What to change if `run` throws. */
  advice: string;
}

export interface Outcome {
  name: string;
  status: 'ok' | 'FAIL' | 'skip';
  lines: string[];
}

export const unless = (isWell: boolean, problem: string): string[] => (isWell ? [] : [problem]);

/** For a check that passes if its call is answered. */
export const answers = (call: () => Promise<unknown>) => (): Promise<Finding> => call().then(() => []);

function reasonOf(error: unknown): string {
  if (error instanceof FaultError) return error.fault.detail;
  const { message, code = 'No answer' } = error as NodeJS.ErrnoException;
  // Prisma puts the reason last, under its own call.
  return message.trim().split('\n').at(-1) || code;
}

/** Runs the checks side by side, each once those that it needs have ended. */
export function runChecks(checks: Check[]): Promise<Outcome>[] {
  const started = new Map<Check, Promise<Outcome>>();

  async function run({ name, needs = [], run: look, advice }: Check): Promise<Outcome> {
    const blocker = (await Promise.all(needs.map(outcomeOf))).find(({ status }) => status !== 'ok');
    if (blocker) return { name, status: 'skip', lines: [`Needs "${blocker.name}" to pass.`] };
    const finding = await look().catch((error: unknown) => [reasonOf(error), advice]);
    if ('unknown' in finding) return { name, status: 'skip', lines: [finding.unknown] };
    return { name, status: finding.length > 0 ? 'FAIL' : 'ok', lines: finding };
  }

  function outcomeOf(check: Check): Promise<Outcome> {
    const outcome = started.get(check) ?? run(check);
    started.set(check, outcome);
    return outcome;
  }

  return checks.map(outcomeOf);
}
