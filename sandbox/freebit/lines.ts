import { z } from 'zod';
import { DETAIL, NEW_ACCOUNT_FIELD, PATHS } from '../../providers/freebit/unconfirmed.ts';
import { account, FreebitError, lineOf, read, UNSUPPORTED_REQUEST, write, type Operations } from './wire.ts';

const detailRequest = z.object({
  requestDatas: z.tuple([z.object({ kind: z.literal('MVNO'), account })], z.unknown()),
});

const esimRequest = z.object({
  addKind: z.enum(['N', 'M', 'R']),
  aladinOperated: z.enum(['10', '20']).default('20'),
  eid: z.string().regex(/^\d{32}$/),
  simKind: z.enum(['E0', 'E2', 'E3']),
  planCode: z.string().min(1).max(32).optional(),
  contractLine: z.enum(['4G', '5G']).default('4G'),
});

export const lineOperations: Operations = {
  [PATHS.detail]: read(detailRequest, (carrier, { requestDatas: [wanted] }) => {
    const line = lineOf(carrier, wanted.account);
    const detail = {
      kind: 'MVNO',
      account: line.account,
      state: line.state,
      contractLine: line.contractLine,
      [DETAIL.iccid]: line.iccid,
      [DETAIL.eid]: line.eid,
      [DETAIL.planCode]: line.planCode,
    };
    return { [DETAIL.list]: [detail] };
  }),

  // Nothing ties a request to an earlier one, so a repeat makes a second line for the same EID.
  '/mvno/esim/addAcnt/': write(
    esimRequest,
    (carrier, { addKind, eid, simKind, planCode = '', contractLine }) => {
      if (addKind !== 'N') throw new FreebitError(UNSUPPORTED_REQUEST, `addKind ${addKind} is not supported`);
      return { [NEW_ACCOUNT_FIELD]: carrier.add({ eid, simKind, planCode, contractLine }).account };
    },
  ),
};
