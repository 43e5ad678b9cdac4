import type { CustomerFacts } from '../facts.ts';
import type { Disagreement } from '../records.ts';

/** A kind of finding. */
export interface Kind {
  /** Starts the Case's subject. */
  title: string;
  /** How staff mend it. */
  advice: string;
  /**
   * What the audit reports for one customer, or undefined if the facts cannot tell. Work in hand is left out
   * afterwards, by the records named. A kind without a check is opened and closed by the code that meets it.
   */
  check?: (facts: CustomerFacts) => Disagreement[] | undefined;
}
