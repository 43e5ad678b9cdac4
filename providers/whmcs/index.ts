import { WhmcsApi, type WhmcsSettings } from './api.ts';
import { clients } from './clients.ts';
import { invoices } from './invoices.ts';
import { orders } from './orders.ts';
import { services } from './services.ts';

export function createWhmcs(settings: WhmcsSettings) {
  const api = new WhmcsApi(settings);
  return {
    ...clients(api),
    ...orders(api),
    ...services(api),
    ...invoices(api),
  };
}

export type Whmcs = ReturnType<typeof createWhmcs>;
