// The steps that several areas take.
import type { AuditActivities } from '../activities/common/audit.ts';
import type { CaseActivities } from '../activities/common/cases.ts';
import type { CatalogActivities } from '../activities/common/catalog.ts';
import { proxySteps } from './runtime/index.ts';

export const { openCase } = proxySteps<CaseActivities>('salesforce', { openCase: 'Open a Case' });

export const { readCatalog } = proxySteps<CatalogActivities>('salesforce', {
  readCatalog: 'Read the catalog',
});

export const { recordAudit } = proxySteps<AuditActivities>('workflows', {
  recordAudit: 'Write the audit record',
});
