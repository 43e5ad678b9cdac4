import { z } from 'zod';
import { Refusal } from '../faults.ts';
import { typed } from '../input/fold.ts';
import { whmcsId } from '../input/records.ts';
import { lineNumber } from './copies.ts';

export const assignment = z.object({
  number: typed('Must be a mobile number, such as 090-1234-5678', lineNumber),
  serviceId: whmcsId,
});

/** What staff type, on the command line or as the input of a run in Web UI. */
export type AssignmentRequest = z.input<typeof assignment>;

export function parseAssignment(request: unknown): z.output<typeof assignment> {
  const { data } = assignment.safeParse(request);
  if (data) return data;
  throw new Refusal('VALIDATION_FAILED', {
    detail: `Give a mobile number and the id of a WHMCS service, as in { "number": "090-1234-5678", "serviceId": 12 }.`,
  });
}

export const assignmentWorkflowId = (serviceId: number): string => `assign-line-${serviceId}`;

/** A billed SIM plan, and the number that it is to own. */
export interface Assignee {
  msisdn: string;
  serviceId: number;
  clientId: number;
  userId?: string;
}

/** What an assignment leaves for staff to see to. */
export interface Assigned {
  /** The service that owned the line before. */
  takenFrom?: number;
  /** The line that the service had before, which now has no owner. */
  releasedNumber?: string;
}
