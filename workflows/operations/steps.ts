// This area's activities, declared once, each with the label that it shows in Web UI.
import type { AuditProgressActivities } from '../../activities/operations/audit.ts';
import type { ChargeAuditActivities } from '../../activities/operations/charges.ts';
import type { ComparisonActivities } from '../../activities/operations/compare.ts';
import type { BillingCopyActivities } from '../../activities/operations/copy-billing.ts';
import type { LineCopyActivities } from '../../activities/operations/copy-lines.ts';
import type { SalesCopyActivities } from '../../activities/operations/copy-sales.ts';
import type { FindingCaseActivities } from '../../activities/operations/findings.ts';
import type { HousekeepingActivities } from '../../activities/operations/housekeeping.ts';
import type { SweepActivities } from '../../activities/operations/sweep.ts';
import { proxySteps } from '../runtime/index.ts';

export const portal = proxySteps<HousekeepingActivities & AuditProgressActivities & ComparisonActivities>(
  'workflows',
  {
    pruneExpiredRows: 'Delete expired rows',
    catchUpCases: 'Catch up on the Cases that are behind their findings',
    queueKnownClients: 'Queue the customers that Kaitsu knows',
    nextCustomers: 'Take the next customers',
    needsAllServices: "See whether other clients' services matter",
    findSuspects: 'Compare the records',
    settleFindings: 'Open and close findings',
    finishCustomers: 'Record the customers as checked',
    announceFindings: 'Announce the open findings',
    discardCopies: "Delete the audit's copies",
    describeOpenFindings: 'List the open findings',
    startAudit: 'Start an audit',
    isRunOpen: 'See whether the event has been followed up',
    markDismissed: 'Dismiss the finding',
  },
);

export const salesforce = proxySteps<SweepActivities & SalesCopyActivities & FindingCaseActivities>(
  'salesforce',
  {
    signalApprovedOrders: 'Signal the approved Orders that are not started',
    countFulfilments: "Count the last hour's fulfilments",
    copyCatalog: 'Read the catalog',
    copyOrders: 'Read a page of Orders',
    copyOrdersOf: "Read the customer's Orders",
    copyAccounts: "Read the customers' Accounts",
    copySalesAgain: 'Read the Accounts and Orders that disagree again',
    updateFindingCase: "Open or close the finding's Case",
  },
);

export const whmcs = proxySteps<BillingCopyActivities & ChargeAuditActivities>('whmcs', {
  checkCharges: 'Check holds on charges, currencies and tax',
  copyClients: 'Read pages of clients',
  copyClientDetails: 'Read the clients that may have credit left',
  copyServices: 'Read pages of services',
  copyBillingOf: "Read the customers' clients and services",
});

export const freebit = proxySteps<LineCopyActivities>('freebit', { copyLines: "Read the customers' lines" });
