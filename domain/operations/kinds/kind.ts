/** A kind of finding. */
export interface Kind {
  /** Starts the Case's subject. */
  title: string;
  /** How staff mend it. */
  advice: string;
}
