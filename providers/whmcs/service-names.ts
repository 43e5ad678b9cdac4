import type { ServiceType } from '../../domain/billing.ts';
import { foldWidths } from '../../domain/input/fold.ts';

/** The installation's own names for what Kaitsu looks for on a service. */
export interface ServiceNames {
  /** The custom fields for a line's number, ICCID and EID, in that order. */
  lineFields?: string[];
  /** By the name of a product or of its group. */
  serviceTypes?: [name: string, type: ServiceType][];
}

/** Staff type names in either width and case. */
export const isSameName = (a: string, b: string): boolean =>
  foldWidths(a).toLowerCase() === foldWidths(b).toLowerCase();
