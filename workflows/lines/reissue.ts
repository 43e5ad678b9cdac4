import type { Operation } from '../../domain/lines/operation.ts';
import { inBackground, insist, refusal } from '../runtime/index.ts';
import { confirm, readOwnLine, runOperation, singleAttempt } from './operation.ts';
import { freebit, mail, whmcs } from './steps.ts';

/** Replaces the line's eSIM profile, on the same device or another. */
export function reissueEsim(reissue: Operation<'reissue-esim'>): Promise<void> {
  return runOperation(reissue, async () => {
    const before = await readOwnLine(reissue, 'profile');
    const eid = reissue.newEid ?? before.eid;
    if (!eid) throw refusal('NOT_AN_ESIM', 'Freebit shows no EID for the line.');

    await singleAttempt(reissue, 'profile', (attempt) =>
      freebit.reissueProfile(reissue, before, eid, attempt),
    );
    await insist(async () => {
      const line = await confirm(reissue, { has: { eid }, replacesIccid: before.iccid });
      await whmcs.storeReissuedLine(reissue, line);
    });
    inBackground(() => mail.sendReissued(reissue, eid));
  });
}
