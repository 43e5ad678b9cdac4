/** One way in which a real installation of a provider can differ from the plain sandbox. */
export interface Switch {
  meaning: string;
  /** Part of the profile `strict`. */
  strict?: true;
  /** Switches of one group exclude each other, and the last one named wins. */
  group?: string;
}
