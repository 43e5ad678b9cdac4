import { ERRORS, type ErrorCode, type FieldProblems } from './errors.ts';

export type FaultKind =
  /** Trying again may work. */
  | 'passing'
  /** A definite no. */
  | 'refused'
  /** Credentials, permissions or set-up are wrong. */
  | 'misconfigured'
  /** A write may have happened. */
  | 'unknown'
  /** A write may have happened, and only a person can find out. */
  | 'unresolved';

/** One send of one write, as the ledger numbers it. */
export interface Send {
  key: string;
  send: number;
  /** The write makes a line whose number only its reply would have told. */
  needsMsisdn?: boolean;
}

/** What an operator learned from the provider about a send. */
export interface Resolution {
  happened: boolean;
  msisdn?: string;
}

/** Why a provider says no. Faults with one code and one `id` are mended together. */
export interface Cause {
  /** It may quote the provider. */
  id: string;
  /** The provider, the call and the provider's code: fit for an alert. */
  label: string;
}

/** A failure as plain data, so that it crosses from an activity to a workflow and on to the API. */
export interface Fault {
  kind: FaultKind;
  code: ErrorCode;
  /** For staff. It may quote a provider, so customers never see it. */
  detail: string;
  fields?: FieldProblems;
  retryAfterMs?: number;
  captchaRequired?: true;
  unresolved?: Send;
  /** Set on a provider's refusal, which staff must hear of. A business rule's has none. */
  cause?: Cause;
}

export class FaultError extends Error {
  constructor(readonly fault: Fault) {
    super(fault.detail);
    this.name = 'FaultError';
  }
}

/** A business rule says no. */
export class Refusal extends FaultError {
  constructor(
    code: ErrorCode,
    more: Partial<Pick<Fault, 'detail' | 'fields' | 'retryAfterMs' | 'captchaRequired'>> = {},
  ) {
    super({ kind: 'refused', code, detail: ERRORS[code].message, ...more });
  }
}
