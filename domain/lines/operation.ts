import type { OptionOffers } from '../billing/paid-options.ts';
import type { Offer } from '../billing/price-changes.ts';
import type { ErrorCode } from '../errors.ts';
import type { NetworkType, VoiceOptions } from './line.ts';

/** What each kind of change needs. Prices and settings are fixed when the customer asks. */
interface Changes {
  'top-up': { quotaMb: number; price: number };
  'change-plan': {
    planCode: string;
    assignGlobalIp?: boolean;
    whmcsProductId: number;
    /** As the catalog shows it. */
    price: number;
    gapMs: number;
    /** The new plan and the old one, when the customer asked. Earlier versions kept neither. */
    offer?: Offer;
    hasFamilyDiscount?: boolean;
    from?: { productId: number; planCode?: string; hasVoice?: boolean; bookPrice?: number };
  };
  /** Earlier versions billed no option, and have no `offers`. */
  features: { voice?: VoiceOptions; networkType?: NetworkType; gapMs: number; offers?: OptionOffers };
  /** With no `newEid`, it is for the device that the line has when its turn comes. */
  'reissue-esim': { newEid?: string; reason?: string };
  cancel: object;
  /** Staff have ended the service in WHMCS. */
  terminate: object;
}

export type OperationKind = keyof Changes;

export type Change<Kind extends OperationKind = OperationKind> = {
  [K in Kind]: { kind: K; dueAt: number } & Changes[K];
}[Kind];

/** A WHMCS service that bills a line. One that staff made may have no portal user. */
export interface Subscription {
  serviceId: number;
  clientId: number;
  msisdn: string;
  sfAccountId?: string;
  email?: string;
}

export type Operation<Kind extends OperationKind = OperationKind> = Change<Kind> & {
  id: string;
  subscription: Subscription;
  requestedAt: number;
  /** The `X-Request-Id` that asked for it. */
  requestId?: string;
};

export const OPERATION_STATUSES = ['scheduled', 'running', 'completed', 'failed', 'withdrawn'] as const;
export type OperationStatus = (typeof OPERATION_STATUSES)[number];

export interface Ending {
  status: 'completed' | 'failed';
  errorCode?: ErrorCode;
}

/** WHMCS says that a service has changed. Only reading the service tells whether it has. */
export interface ServiceHint {
  event: string;
  serviceId: number;
}

/** The statuses of a WHMCS service whose line should end. */
export const ENDED_STATUSES = ['Terminated', 'Cancelled'];

export const OPERATION_NAMES: Record<OperationKind, string> = {
  'top-up': 'Data top-up',
  'change-plan': 'Plan change',
  features: 'Feature change',
  'reissue-esim': 'eSIM reissue',
  cancel: 'Cancellation',
  terminate: 'Termination',
};

/** Of these, only the newest request waits. */
export const isReplaceable = (kind: OperationKind): boolean => kind === 'change-plan' || kind === 'cancel';

export const endsLine = (kind: OperationKind): boolean => kind === 'cancel' || kind === 'terminate';

export const lineWorkflowId = (serviceId: number): string => `line-${serviceId}`;

/** An operation's workflow id, which also starts each of its keys in the ledger. */
export const operationKey = ({ subscription, kind, id }: Operation): string =>
  `${lineWorkflowId(subscription.serviceId)}-${kind}-${id}`;
