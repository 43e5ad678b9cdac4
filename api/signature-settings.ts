import type { BlockList } from 'node:net';

export interface SignatureSettings {
  /** Any one may have signed a call, so that a secret can be rotated. With none, every call is refused. */
  secrets: string[];
  allowedAddresses?: BlockList;
  toleranceMs: number;
}
