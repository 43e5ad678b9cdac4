import type { Freebit } from './freebit/index.ts';
import type { Mailer } from './mail/index.ts';
import type { Salesforce } from './salesforce/index.ts';
import type { Whmcs } from './whmcs/index.ts';

export interface Providers {
  salesforce: Salesforce;
  whmcs: Whmcs;
  freebit: Freebit;
  mailer: Mailer;
}
