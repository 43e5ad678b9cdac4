import type { Limit } from '../../../store/access/limits.ts';
import type { SignatureSettings } from '../../signature-settings.ts';

export interface AccountSettings {
  whmcsSignature: SignatureSettings;
  /** Of the public catalog, for each client address. */
  catalogLimit: Limit;
  /** Whether a customer's new name, phone or address also goes to their Account. */
  syncsAccount: boolean;
}
