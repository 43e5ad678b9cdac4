import { z } from 'zod';
import { DETAIL, PATHS, QUOTA_HISTORY, ROAMING_FLAG, USAGE } from '../../providers/freebit/unconfirmed.ts';
import { account, lineOf, read, refusal, type Operations } from './wire.ts';

const detailRequest = z.object({
  requestDatas: z.tuple([z.object({ kind: z.literal('MVNO'), account })], z.unknown()),
});

export const lineOperations: Operations = {
  [PATHS.detail]: read(detailRequest, (carrier, { requestDatas: [wanted] }) => {
    const line = lineOf(carrier, wanted.account);
    const detail = {
      kind: 'MVNO',
      account: line.account,
      state: line.state,
      contractLine: line.contractLine,
      // The spellings are mixed on purpose, since both are met with.
      voicemail: line.talkOption?.voiceMail,
      callWaiting: line.talkOption?.callWaiting,
      worldwing: line.talkOption?.[ROAMING_FLAG],
      [DETAIL.iccid]: line.iccid,
      [DETAIL.eid]: line.eid,
      [DETAIL.planCode]: line.planCode,
      [DETAIL.simKind]: line.simKind,
    };
    return { [DETAIL.list]: [detail] };
  }),

  // No device uses these lines, so all that they were given remains.
  '/mvno/getTrafficInfo/': read(z.object({ account }), (carrier, request) => {
    const { planCode, quotaAdditions } = lineOf(carrier, request.account);
    if (!planCode) throw refusal('The line has no plan');
    const planMb = Number(/(\d+)G$/.exec(planCode)?.[1] ?? 0) * 1024;
    const remaining = quotaAdditions.reduce((sum, { quota }) => sum + Number(quota), planMb);
    return {
      [USAGE.object]: { [USAGE.today]: '0', [USAGE.thisMonth]: '0', [USAGE.remaining]: String(remaining) },
    };
  }),

  [PATHS.quotaHistory]: read(z.object({ account }), (carrier, request) => ({
    [QUOTA_HISTORY.list]: lineOf(carrier, request.account).quotaAdditions.map(
      ({ quota, quotaCode, date }) => ({
        quotaCode,
        [QUOTA_HISTORY.quota]: quota,
        [QUOTA_HISTORY.date]: date,
      }),
    ),
  })),
};
