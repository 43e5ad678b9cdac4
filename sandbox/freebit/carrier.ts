import { STATES } from '../../providers/freebit/unconfirmed.ts';
import type { Store, Table } from '../store.ts';

export interface Line {
  /** The phone number. */
  account: string;
  eid: string;
  iccid: string;
  planCode: string;
  simKind: string;
  contractLine: string;
  state: string;
  /** A physical SIM's card. */
  productNumber?: string;
  /** The port-in's data, as it was sent. */
  mnp?: Record<string, unknown>;
  /** Absent until voice is registered. */
  talkOption?: Record<string, string>;
  masterAccount?: string;
  globalIp?: string;
  reissues?: number;
  /** What Freebit has taken and not yet carried out. `at` is in epoch milliseconds. */
  underWay?: { at: number; changes: Partial<Line> };
  quotaAdditions: { quota: string; quotaCode?: string; date: string }[];
}

export interface QueuedPortIn {
  productNumber: string;
  mnp: Record<string, unknown>;
  /** It stays on record, so only an overwrite replaces it. */
  isCancelled?: true;
}

function withLuhnDigit(digits: string): string {
  const sum = Array.from(digits, Number)
    .reverse()
    .reduce((total, digit, index) => total + (index % 2 ? digit : digit * 2 - (digit > 4 ? 9 : 0)), 0);
  return `${digits}${(10 - (sum % 10)) % 10}`;
}

// The state follows from the clock, so that a restart loses no timer.
const current = (line: Line): Line =>
  line.underWay && line.underWay.at <= Date.now()
    ? { ...line, ...line.underWay.changes, underWay: undefined }
    : line;

/** The mobile lines. */
export class Carrier {
  /** By phone number. */
  readonly queuedPortIns: Table<QueuedPortIn>;
  private readonly lines: Table<Line>;

  constructor(
    readonly store: Store,
    private readonly lineDelayMs: number,
    readonly hasUserManagement: () => boolean,
  ) {
    this.lines = store.table<Line>('freebit.lines');
    this.queuedPortIns = store.table<QueuedPortIn>('freebit.queued-port-ins');
  }

  find(account: string): Line | undefined {
    const line = this.lines.get(account);
    return line && current(line);
  }

  all(): Line[] {
    return Array.from(this.lines.values(), current);
  }

  newIccid(): string {
    return withLuhnDigit(`898110${String(482_913_570_000 + this.store.next('freebit.iccids'))}`);
  }

  /** Gives the line a new number, unless it brings its own. */
  add(values: Pick<Line, 'eid' | 'planCode' | 'simKind' | 'contractLine'> & Partial<Line>): Line {
    const account = values.account ?? `080${String(10_000_000 + this.store.next('freebit.numbers'))}`;
    const pending = { state: STATES.pending, underWay: this.afterDelay({ state: STATES.active }) };
    return this.lines.put(account, {
      iccid: this.newIccid(),
      ...(values.state === undefined ? pending : { state: values.state }),
      quotaAdditions: [],
      ...values,
      account,
    });
  }

  /** A state that is set here stays. */
  edit(line: Line, changes: Partial<Line>): Line {
    return this.lines.put(line.account, {
      ...line,
      ...(changes.state !== undefined && { underWay: undefined }),
      ...changes,
    });
  }

  /** An asynchronous change, which takes as long as a new line does. */
  editLater(line: Line, changes: Partial<Line>): void {
    this.edit(line, { underWay: this.afterDelay(changes) });
  }

  private afterDelay(changes: Partial<Line>): Line['underWay'] {
    return { at: Date.now() + this.lineDelayMs, changes };
  }
}
