import type { Operation } from '../../domain/line-operation.ts';
import { insist, optional } from '../saga.ts';
import { carryOut, confirm, singleAttempt } from './operation.ts';
import { freebit, mail, whmcs } from './steps.ts';

/** Replaces the line's eSIM profile, on the same device or another. */
export function reissueEsim(reissue: Operation<'reissue-esim'>): Promise<void> {
  return carryOut(reissue, async () => {
    const before = await singleAttempt(reissue, 'profile', async (attempt) => {
      const line = await freebit.readLineBefore(reissue);
      await freebit.reissueProfile(reissue, line, attempt);
      return line;
    });
    await insist(async () => {
      const line = await confirm(reissue, { has: { eid: reissue.eid }, replacesIccid: before.iccid });
      await whmcs.storeReissuedLine(reissue, line);
    });
    optional(() => mail.sendReissued(reissue));
  });
}
