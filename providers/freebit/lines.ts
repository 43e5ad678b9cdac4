import { z } from 'zod';
import type { Line } from '../../domain/line.ts';
import type { SimRequest } from '../../domain/sim-order.ts';
import { refusedWith } from '../call.ts';
import { NO_SUCH_ACCOUNT, type FreebitApi } from './api.ts';
import { DETAIL, NEW_ACCOUNT_FIELD, PATHS, STATES } from './unconfirmed.ts';

const fields = z.record(z.string(), z.unknown());

/** The first of these spellings that the reply has. */
function field(record: Record<string, unknown>, ...spellings: string[]): string | undefined {
  const values = spellings.map((spelling) => record[spelling]);
  return values.find((value): value is string => typeof value === 'string' && value !== '');
}

const detailReply = (msisdn: string) =>
  fields.transform((reply): Line => {
    const detail = z.array(fields).safeParse(reply[DETAIL.list]).data?.[0] ?? reply;
    const state = field(detail, 'state', 'status');
    return {
      msisdn,
      state:
        (['pending', 'active', 'cancelled'] as const).find((known) => STATES[known] === state) ?? 'unknown',
      iccid: field(detail, DETAIL.iccid),
      eid: field(detail, DETAIL.eid),
      planCode: field(detail, DETAIL.planCode),
    };
  });

// Without a number nobody can find the line, so such a reply counts as no answer.
const newLineReply = z
  .object({ [NEW_ACCOUNT_FIELD]: z.string().regex(/^0\d{10,13}$/) })
  .transform((reply) => reply[NEW_ACCOUNT_FIELD]);

export function lines(api: FreebitApi) {
  return {
    /** Undefined while Freebit does not know the number, which is normal just after a registration. */
    async findLine(msisdn: string): Promise<Line | undefined> {
      try {
        const body = { version: '2', requestDatas: [{ kind: 'MVNO', account: msisdn }] };
        return await api.read(PATHS.detail, body, detailReply(msisdn));
      } catch (error) {
        if (refusedWith(error, NO_SUCH_ACCOUNT)) return undefined;
        throw error;
      }
    },

    /** Returns the new line's number. */
    addEsim: ({ eid, planCode, hasVoice }: SimRequest): Promise<string> =>
      api.write(
        '/mvno/esim/addAcnt/',
        { addKind: 'N', aladinOperated: '20', eid, planCode, simKind: hasVoice ? 'E0' : 'E2' },
        newLineReply,
      ),
  };
}
