// The steps that several areas take.
import type { AuditActivities } from '../activities/common/audit.ts';
import type { CaseActivities } from '../activities/common/cases.ts';
import { steps } from './runtime/step.ts';

export const { openCase } = steps<CaseActivities>('salesforce', { openCase: 'Open a Case' });

export const { recordAudit } = steps<AuditActivities>('workflows', { recordAudit: 'Write the audit record' });
