import { z } from 'zod';
import { PATHS, STATES } from '../../providers/freebit/unconfirmed.ts';
import { tokyoToday } from '../time.ts';
import {
  account,
  flag,
  idleLine,
  lineInService,
  NO_VOICE_OPTIONS,
  planCode,
  refusal,
  talkOption,
  write,
  type Operations,
} from './wire.ts';

const kind = z.literal('MVNO');
const atOnce = z.undefined('The sandbox schedules nothing').optional();

const quotaRequest = z.object({
  kind,
  account,
  quota: z
    .string()
    .regex(/^[1-9]\d*$/)
    .refine((quota) => Number(quota) <= 512_000),
  quotaCode: z
    .string()
    .regex(/^[ -~]{1,512}$/)
    .optional(),
});

const voiceRegistration = z.object({
  account,
  userConfirmed: z.literal('10'),
  talkOption: talkOption.optional(),
});
const voiceChange = voiceRegistration.extend({
  talkOption: talkOption.refine((flags) => Object.keys(flags).length > 0, 'talkOption is empty'),
});

export const changeOperations: Operations = {
  // A repeat adds the quota again, even under the same code.
  '/master/addSpec/': write(quotaRequest, (carrier, { account, quota, quotaCode }) => {
    const line = lineInService(carrier, account);
    const addition = { quota, quotaCode, date: tokyoToday().replaceAll('-', '') };
    carrier.edit(line, { quotaAdditions: [...line.quotaAdditions, addition] });
    return {};
  }),

  [PATHS.changePlan]: write(
    z.object({ account, planCode, globalIp: flag.optional(), runTime: atOnce }),
    (carrier, { account, ...changes }) => {
      carrier.edit(idleLine(carrier, account), changes);
      return changes.globalIp === '10' ? { ipv4: '192.0.2.1' } : {};
    },
  ),

  '/mvno/talkoption/addOrder/': write(voiceRegistration, (carrier, request) => {
    const line = idleLine(carrier, request.account);
    if (line.simKind !== 'E0' || line.talkOption) throw refusal('The line cannot be registered for voice');
    carrier.editLater(line, { talkOption: { ...NO_VOICE_OPTIONS, ...request.talkOption } });
    return {};
  }),

  '/mvno/talkoption/changeOrder/': write(voiceChange, (carrier, request) => {
    const line = idleLine(carrier, request.account);
    if (!line.talkOption) throw refusal('The line has no voice options');
    carrier.editLater(line, { talkOption: { ...line.talkOption, ...request.talkOption } });
    return {};
  }),

  '/mvno/contractline/change/': write(
    z.object({ account, contractLine: z.enum(['4G', '5G']) }),
    (carrier, { account, contractLine }) => {
      carrier.editLater(idleLine(carrier, account), { contractLine });
      return {};
    },
  ),

  '/master/cnclAcnt/': write(z.object({ kind, account, runDate: atOnce }), (carrier, { account }) => {
    carrier.editLater(idleLine(carrier, account), { state: STATES.cancelled });
    return {};
  }),
};
