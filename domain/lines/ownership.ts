// A phone number passes from one person to another, so a line is its number together with its SIM.
import type { Line } from './line.ts';

/** Either value may be masked, as in the copies that WHMCS holds. */
export type Sim = Pick<Line, 'eid' | 'iccid'>;

export type EndReason =
  /** Freebit showed the line as ended: cancelled, or ported out. */
  | 'line-ended'
  /** The number was activated for another Order. */
  | 'passed-on'
  /** The number is live on a SIM that is not the owner's. It has a new owner, or staff have swapped the SIM. */
  | 'other-sim'
  /** The line went to another service, or the service got another line. */
  | 'reassigned';

/** One row of the registry: a service's hold on a number. It is current until it has an `endReason`. */
export interface Ownership extends Sim {
  id: number;
  msisdn: string;
  /** These two are undefined while an Order has only claimed the number. */
  serviceId?: number;
  clientId?: number;
  sfOrderId?: string;
  startedAt: number;
  endedAt?: number;
  endReason?: EndReason;
}

export const isCurrent = (ownership?: Ownership): ownership is Ownership & { endReason?: undefined } =>
  ownership !== undefined && ownership.endReason === undefined;

/** When Freebit was first seen to have ended the line. One that is on another SIM may still be served. */
export const endSeenAt = (ownership?: Ownership): number | undefined =>
  ownership?.endReason === 'line-ended' || ownership?.endReason === 'passed-on'
    ? ownership.endedAt
    : undefined;

export const hasSim = ({ eid, iccid }: Sim): boolean => Boolean(eid ?? iccid);

const fits = (known: string, shown: string): boolean => shown.endsWith(known.replace(/^\*+/, ''));

/** The EID decides, since a new profile on the same device changes the ICCID. Undefined if nothing compares. */
export function isSameSim(known: Sim, shown: Sim): boolean | undefined {
  if (known.eid && shown.eid) return fits(known.eid, shown.eid);
  if (known.iccid && shown.iccid) return fits(known.iccid, shown.iccid);
  return undefined;
}

/** Why the line that Freebit shows is no longer its owner's. `reissued` are the SIMs that Kaitsu gave the line. */
export function whyLost(owned: Sim, line: Line, reissued: Sim[] = []): EndReason | undefined {
  if (line.state === 'cancelled') return 'line-ended';
  const isOwn = isSameSim(owned, line) !== false || reissued.some((sim) => isSameSim(sim, line));
  return isOwn ? undefined : 'other-sim';
}
