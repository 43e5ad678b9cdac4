import { accounts } from './accounts.ts';
import { SalesforceApi } from './api.ts';
import { caseComments } from './case-comments.ts';
import { cases } from './cases.ts';
import { catalog } from './catalog.ts';
import { idChecks } from './id-check.ts';
import { orderLists } from './order-lists.ts';
import { orders } from './orders.ts';
import type { SalesforceSettings } from './session.ts';
import { signIns } from './sign-ins.ts';

export function createSalesforce(settings: SalesforceSettings) {
  const api = new SalesforceApi(settings);
  return {
    api,
    ...accounts(api),
    ...cases(api),
    ...caseComments(api),
    ...idChecks(api),
    ...signIns(api),
    ...catalog(api),
    ...orders(api),
    ...orderLists(api),
  };
}

export type Salesforce = ReturnType<typeof createSalesforce>;
