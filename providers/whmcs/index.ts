import { WhmcsApi, type WhmcsSettings } from './api.ts';
import { clients } from './clients.ts';
import { emails } from './emails.ts';
import { invoices } from './invoices.ts';
import { lineBilling } from './line-billing.ts';
import { accountReads } from './account.ts';
import { signOn } from './sign-on.ts';
import { orders } from './orders.ts';
import { pricing } from './pricing.ts';
import { clientPages } from './pages.ts';
import { services } from './services.ts';

export function createWhmcs(settings: WhmcsSettings) {
  const api = new WhmcsApi(settings);
  return {
    api,
    ...clients(api),
    ...emails(api),
    ...clientPages(api),
    ...orders(api),
    ...services(api),
    ...invoices(api),
    ...pricing(api),
    ...signOn(api),
    ...accountReads(api),
    ...lineBilling(api),
  };
}

export type Whmcs = ReturnType<typeof createWhmcs>;
