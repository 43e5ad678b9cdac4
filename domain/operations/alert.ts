import type { ErrorCode } from '../errors.ts';
import type { Fault } from '../faults.ts';
import { gist } from '../text.ts';
import { HOUR } from '../time.ts';

export interface Alert {
  /** A short name for the kind of alert, such as `needs-operator`. */
  event: string;
  /** Ids and codes only: an alert leaves the systems that hold personal data. */
  text: string;
  /** Of the alerts with one cause, staff get the first. It may quote a provider, so only its hash is kept. */
  cause?: string;
  /** The run whose details say more. */
  workflowId?: string;
  /** Points to the runs that need an operator: all, or those with one code. */
  waiting?: { code?: ErrorCode };
}

/** The last alert that staff got about a cause. */
export interface RaisedAlert extends Pick<Alert, 'workflowId' | 'waiting'> {
  id: string;
}

/** A cause that goes on failing is raised again after this long. */
export const ALERT_LIFETIME = HOUR;

/** Whether a provider said no, as against an outage or a business rule. */
export const isProviderRefusal = ({ kind, cause }: Fault): boolean =>
  kind === 'misconfigured' || (kind === 'refused' && cause !== undefined);

export const causeOf = ({ code, cause, detail }: Fault): string => `${code} ${cause?.id ?? gist(detail)}`;

const nameOf = ({ code, cause }: Fault): string => (cause ? `${code} (${cause.label})` : code);

/** `where` names what failed, and where its details are. */
export const refusalAlert = (fault: Fault, where: string): Alert => ({
  event: fault.kind === 'misconfigured' ? 'misconfigured' : 'refused',
  cause: causeOf(fault),
  text: `A provider refuses Kaitsu with ${nameOf(fault)}. ${where} For an hour, others that fail alike raise no alert.`,
});

export const operatorAlert = (
  { workflowId, namespace }: { workflowId: string; namespace: string },
  step: string,
  fault: Fault,
): Alert => ({
  event: 'needs-operator',
  cause: causeOf(fault),
  workflowId,
  waiting: { code: fault.code },
  text: [
    `Workflow ${workflowId} in namespace ${namespace} needs an operator. ${step}: ${nameOf(fault)}.`,
    'Its details in Web UI say what to do. Others may be waiting with it, and raise no alert of their own.',
    ...(fault.unresolved
      ? []
      : [`Once the cause is mended, this retries them all: kaitsu retry ${fault.code}`]),
  ].join(' '),
});
