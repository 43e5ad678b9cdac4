import type { Line, NetworkType, VoiceOptions } from '../../domain/lines/line.ts';
import type { FreebitApi } from './api.ts';
import { PATHS } from './unconfirmed.ts';
import { accepted, flag, OFF, ON, talkOption } from './wire.ts';

/** No change is sent with a date: Freebit has no known way to withdraw one that it has scheduled. */
export function changes(api: FreebitApi) {
  const send = (path: string, body: Record<string, unknown>): Promise<void> =>
    api.write(path, body, accepted);

  return {
    addQuota: (account: string, quotaMb: number, quotaCode: string): Promise<void> =>
      send('/master/addSpec/', { kind: 'MVNO', account, quota: String(quotaMb), quotaCode }),

    changePlan: (account: string, planCode: string, assignGlobalIp?: boolean): Promise<void> =>
      send(PATHS.changePlan, { account, planCode, globalIp: flag(assignGlobalIp) }),

    changeVoice: (account: string, voice: VoiceOptions): Promise<void> =>
      send('/mvno/talkoption/changeOrder/', { account, userConfirmed: ON, talkOption: talkOption(voice) }),

    changeNetwork: (account: string, contractLine: NetworkType): Promise<void> =>
      send('/mvno/contractline/change/', { account, contractLine }),

    reissueEsim: ({ msisdn: account, eid: oldEid }: Line, eid: string): Promise<void> =>
      send('/mvno/esim/addAcnt/', { addKind: 'R', aladinOperated: OFF, account, eid, reissue: { oldEid } }),

    cancelLine: (account: string): Promise<void> => send('/master/cnclAcnt/', { kind: 'MVNO', account }),
  };
}
