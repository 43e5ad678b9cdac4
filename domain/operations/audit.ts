import { escapeMarkdown } from '../text.ts';
import { describeRecords, type Finding } from './finding.ts';

/** Some customers of one audit. */
export interface Batch {
  auditId: string;
  /** Which copies of the providers' records to use. An audit's lists are under its own id. */
  snapshot: string;
  clientIds: number[];
  /** A line is read only once, so the reading may be from before a change that has ended since. */
  startedAt: number;
  /** A hook says that this service has changed, so its line is read even if its end was seen. */
  serviceId?: number;
}

/** A customer whose findings the first reading would change. Only what a second reading bears out is changed. */
export interface Suspect {
  clientId: number;
  findingKeys: string[];
}

/** What is left of a batch after a comparison. */
export interface Comparison {
  suspects: Suspect[];
  /** The customers of whom a provider did not give all records. */
  unread: number[];
  /** Whether a finding waits on work in hand. */
  isWaiting: boolean;
}

/** WHMCS says that a client's records have changed. */
export interface CustomerHint {
  clientId: number;
  serviceId?: number;
  /** A run that acts on the same event, and whose work is no finding. */
  afterRun?: string;
}

/** One page of a WHMCS list. */
export interface Page<T> {
  /** Of every row, including those that could not be read. */
  ids: number[];
  items: T[];
  total: number;
}

export interface ListPosition {
  offset: number;
  isDone: boolean;
}

const STEP_BACK = 50;

/**
 * WHMCS pages by offset, so a deletion moves unread rows into what has been read. Each page therefore starts at the
 * last row of the one before. If it starts with a row that is not known, rows have shifted, and the reading steps back.
 */
export function positionAfter(
  offset: number,
  { ids, total }: Page<unknown>,
  startsKnown: boolean,
): ListPosition {
  if (offset > 0 && !startsKnown) return { offset: Math.max(offset - STEP_BACK, 0), isDone: false };
  return { offset: offset + ids.length - 1, isDone: offset + ids.length >= total || ids.length <= 1 };
}

/** For the details of the run that stands for the open findings, in Markdown. */
export const describeFindings = (total: number, shown: Finding[]): string =>
  [
    `${total} found. Each has a Case that says how to mend it, and \`kaitsu findings\` lists them all.`,
    shown
      .map(
        (finding) => `- ${finding.id}: ${escapeMarkdown(`${describeRecords(finding)}: ${finding.detail}`)}`,
      )
      .join('\n'),
    'This run ends when the last one is closed or dismissed. To audit again now, send the signal `retry`.',
  ].join('\n\n');
