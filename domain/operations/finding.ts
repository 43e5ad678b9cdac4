import type { Customer, NewCase } from '../customer.ts';
import { FINDING_KINDS, type FindingKind } from './kinds/index.ts';
import { nameRecords, type Disagreement } from './records.ts';

export interface NewFinding extends Disagreement {
  kind: FindingKind;
  /** The customer's WHMCS client. A finding about the whole installation has none. */
  clientId?: number;
  /** For the Case, where the client has no portal user. */
  sfAccountId?: string;
}

export type FindingName = Pick<NewFinding, 'kind' | 'clientId' | 'records'>;

export interface Finding extends NewFinding {
  id: number;
  key: string;
  /** One that is dismissed closes too, once the records agree, so that a recurrence is a new finding. */
  status: 'open' | 'dismissed' | 'closed';
  firstSeenAt: number;
  lastSeenAt: number;
  caseId?: string;
  /** The Case is missing, or does not say yet that the finding has ended. */
  isCaseBehind: boolean;
}

/** Opens and ends findings, from an activity or the API. Each call is safe to repeat, and the Case follows it. */
export interface Findings {
  /** If the disagreement is known already, this only notes that it was seen again. */
  open(finding: NewFinding): Promise<void>;
  close(finding: FindingName): Promise<void>;
  /** Starts the work on each Case that is behind its finding. */
  updateCases(findings: Finding[]): Promise<void>;
}

/** Names a disagreement. One with records keeps its name when they move to another client. */
export function findingKey({ kind, clientId, records }: FindingName): string {
  const names = nameRecords(records);
  return `${kind}: ${names.length > 0 ? names.join(', ') : (clientId ?? '')}`;
}

/** Such as `WHMCS service 12, line 09012345678, WHMCS client 7`. */
export const describeRecords = ({ records, clientId }: FindingName): string =>
  [...nameRecords(records), ...(clientId ? [`WHMCS client ${clientId}`] : [])].join(', ');

export function caseFor(finding: Finding, customer?: Pick<Customer, 'email' | 'sfAccountId'>): NewCase {
  const { id, kind, detail } = finding;
  const { title, advice } = FINDING_KINDS[kind];
  const accountId = customer?.sfAccountId ?? finding.sfAccountId;
  const about = describeRecords(finding);
  const records = [about, accountId && `Account ${accountId}`, customer && `portal user ${customer.email}`]
    .filter(Boolean)
    .join(', ');
  const paragraphs = [
    detail,
    `To mend it: ${advice}`,
    records && `Records: ${records}`,
    `This is finding ${id}, of the kind ${kind}. If it is as it should be, run \`kaitsu findings --dismiss ${id}\`.`,
  ];
  return {
    accountId,
    origin: 'Portal Automation',
    subject: about ? `${title}: ${about}` : title,
    description: paragraphs.filter(Boolean).join('\n\n'),
  };
}

export const closingNote = ({ status }: Finding): string =>
  status === 'dismissed' ? 'Staff have dismissed this finding.' : 'Resolved: the records agree again.';

/** The services whose recurring amount an open finding questions. */
export const mispricedIn = (findings: Finding[]): number[] =>
  findings
    .filter(({ kind, status }) => kind === 'price-unexplained' && status === 'open')
    .map(({ records }) => Number(records.serviceId));
