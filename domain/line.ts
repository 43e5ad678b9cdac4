import { maskDigits } from './text.ts';

/** A mobile line as Freebit reports it. What Freebit leaves out stays undefined. */
export interface Line {
  msisdn: string;
  state: 'pending' | 'active' | 'cancelled' | 'unknown';
  iccid?: string;
  eid?: string;
  planCode?: string;
}

/** A line as the notes of its WHMCS service hold it. */
export const lineNotes = ({ msisdn, iccid, eid }: Line): string =>
  [`Line: ${msisdn}`, iccid && `ICCID: ${maskDigits(iccid)}`, eid && `EID: ${maskDigits(eid)}`]
    .filter(Boolean)
    .join('\n');
