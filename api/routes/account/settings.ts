import type { Language } from '../../../domain/customer.ts';
import type { Limit } from '../../../store/access/limits.ts';
import type { SignatureSettings } from '../../signature-settings.ts';

export interface AccountSettings {
  whmcsSignature: SignatureSettings;
  /** Of the public catalog, for each client address. */
  catalogLimit: Limit;
  /** Of a user who has chosen none. */
  defaultLanguage: Language;
  /** Whether a customer's new name, phone or address also goes to their Account. */
  syncsAccount: boolean;
}
