import { MINUTE } from '../time.ts';

export interface CaseMessage {
  id: string;
  from: 'customer' | 'staff';
  body: string;
  createdAt: string;
}

export interface CaseReply {
  /** Names this request, however often it is repeated. */
  requestId: string;
  caseId: string;
  body: string;
}

/** Salesforce's limit on a comment, in UTF-8. */
export const MAX_REPLY_BYTES = 4000;

/** How far Salesforce's clock may be behind the ledger's. */
const CLOCK_SKEW = 5 * MINUTE;

const asStored = (text: string): string => text.replace(/\r\n?/g, '\n').trim();

/** The comment that a send made. A customer may say the same twice, so `taken` has the ids of their other replies. */
export const findSent = (
  messages: CaseMessage[],
  { body, sentAt, taken }: { body: string; sentAt: number; taken: unknown[] },
): CaseMessage | undefined =>
  messages.findLast(
    (message) =>
      message.from === 'customer' &&
      asStored(message.body) === asStored(body) &&
      Date.parse(message.createdAt) >= sentAt - CLOCK_SKEW &&
      !taken.includes(message.id),
  );
