/** A mobile line as Freebit reports it. What Freebit leaves out stays undefined. */
export interface Line {
  msisdn: string;
  state: 'pending' | 'active' | 'cancelled' | 'unknown';
  iccid?: string;
  eid?: string;
  planCode?: string;
}
