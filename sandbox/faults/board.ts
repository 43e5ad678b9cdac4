import { z } from 'zod';

export const PROVIDERS = ['salesforce', 'whmcs', 'freebit', 'mail'] as const;
export type Provider = (typeof PROVIDERS)[number];

export const FAULTS = {
  refuse: "The provider's own definite refusal",
  '403': 'Access is denied, as by a wrong setting',
  '5xx-page': "A proxy's error page; not applied",
  'html-200': 'A maintenance page with status 200; not applied',
  stall: 'Never applied, never answered',
  'cut-body': 'Applied, then half a reply',
  'drop-reply': 'Applied, then the connection closes',
  'apply-late': 'Applied after delayMs, even if the caller has hung up; never answered',
  'apply-then-stall': 'Applied, never answered',
  slow: 'Answered as usual after delayMs',
  echo: 'A refusal that quotes the whole request, credentials included',
};
export type FaultName = keyof typeof FAULTS;
const FAULT_NAMES = Object.keys(FAULTS) as FaultName[];

const OTHER_SPELLINGS = new Map<string, FaultName>([
  ['5xx', '5xx-page'],
  ['html-with-200', 'html-200'],
  ['apply-then-drop-the-reply', 'drop-reply'],
  ['apply-then-drop', 'drop-reply'],
]);

const faultName = z.preprocess(
  (name) => {
    const spelling = String(name)
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, '-');
    return OTHER_SPELLINGS.get(spelling) ?? spelling;
  },
  z.enum(FAULT_NAMES, `Unknown fault. The faults are: ${FAULT_NAMES.join(', ')}`),
);

export const faultRequest = z.object({
  provider: z.string().toLowerCase().pipe(z.enum(PROVIDERS)),
  operation: z.string().default('*'),
  fault: faultName,
  /** Without it, the fault stays until it is cleared. */
  times: z.int().positive().optional(),
  /** How many matching calls pass first. */
  skip: z.int().nonnegative().default(0),
  requestId: z.string().optional(),
  delayMs: z.int().min(0).max(86_400_000).default(2000),
  message: z.string().optional(),
  code: z.union([z.string(), z.number()]).transform(String).optional(),
});

export interface Fault extends z.output<typeof faultRequest> {
  id: number;
  hits: number;
  skipped: number;
}

export interface Call {
  provider: Provider;
  operation: string;
  writes: boolean;
  requestId?: string;
  /** The live line that a write to Freebit found under its number. */
  line?: { account: string; eid: string };
}

interface LoggedCall extends Call {
  at: string;
  fault?: FaultName;
}

const CALLS_KEPT = 20_000;

/** Decides which calls go wrong, and logs every call. */
export class FaultBoard {
  private armed: { fault: Fault; covers: (operation: string) => boolean }[] = [];
  private readonly log: LoggedCall[] = [];
  private lastId = 0;

  constructor(readonly operations: Record<Provider, string[]>) {}

  add(request: z.output<typeof faultRequest>): Fault {
    const fault = { id: ++this.lastId, ...request, hits: 0, skipped: 0 };
    const wanted = fault.operation === '*' ? '' : fault.operation.toLowerCase();
    // So that `GetInvoice` leaves `GetInvoices` alone, while `invoice` covers both.
    const isExact = this.operations[fault.provider].some((name) => name.toLowerCase() === wanted);
    this.armed.push({
      fault,
      covers: (operation) => (isExact ? operation === wanted : operation.includes(wanted)),
    });
    return fault;
  }

  list(): Fault[] {
    return this.armed.map(({ fault }) => fault);
  }

  clear(isCleared: (fault: Fault) => boolean): void {
    this.armed = this.armed.filter(({ fault }) => !isCleared(fault));
  }

  calls(requestId?: string): LoggedCall[] {
    return requestId === undefined ? this.log : this.log.filter((call) => call.requestId === requestId);
  }

  /** Logs a call on arrival, and returns the fault that it meets. */
  admit(call: Call): Fault | undefined {
    const fault = this.strike(call);
    this.log.push({ ...call, at: new Date().toISOString(), fault: fault?.fault });
    if (this.log.length > CALLS_KEPT) this.log.splice(0, CALLS_KEPT / 10);
    return fault;
  }

  private strike({ provider, operation, requestId }: Call): Fault | undefined {
    for (const { fault, covers } of this.armed) {
      if (fault.provider !== provider || fault.hits === fault.times) continue;
      if (!covers(operation.toLowerCase()) || (fault.requestId ?? requestId) !== requestId) continue;
      if (fault.skipped < fault.skip) {
        fault.skipped++;
        continue;
      }
      fault.hits++;
      return fault;
    }
    return undefined;
  }
}
