// The audit, and what follows its findings.
import { findingsOf } from '../../support/audit.js';
import { seedSubscriber } from '../../support/lines.js';
import { reaches, startFor } from '../runs.js';

export const alone = {
  async 'audit-finds-and-closes'(stack, keep) {
    const [mended, dismissed] = [await seedSubscriber(stack), await seedSubscriber(stack)];
    for (const person of [mended, dismissed]) await person.editService({ status: 'Fraud' });
    await mended.fault({ provider: 'freebit', operation: 'getDetail', fault: '5xx-page', times: 1 });
    await keep(await startFor(stack, mended, 'reconciliation'), 'COMPLETED');
    const findings = stack.run('open-findings');
    await keep(findings, 'needs-operator', 'DRIFT_FOUND');

    const [{ id }] = await findingsOf(stack, dismissed);
    await keep(await startFor(stack, dismissed, 'dismissFinding', [id]), 'COMPLETED');
    await reaches(findings, 'needs-operator');
    await mended.editService({ status: 'Active' });
    await findings.signal('retry');
    await keep(findings, 'COMPLETED');
    await dismissed.editService({ status: 'Active' });
  },
};
