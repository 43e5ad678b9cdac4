import { z } from 'zod';
import { NETWORK_TYPES, type Line, type QuotaAddition, type Usage } from '../../domain/lines/line.ts';
import { refusedWith } from '../call.ts';
import { NO_SUCH_ACCOUNT, type FreebitApi } from './api.ts';
import { DETAIL, PATHS, QUOTA_HISTORY, STATES, UNASSIGNED_NUMBER, USAGE } from './unconfirmed.ts';
import { OFF, ON, SIM_KINDS } from './wire.ts';

const fields = z.record(z.string(), z.unknown());
type Fields = z.output<typeof fields>;

/** The first of these spellings that the reply has. */
function field(record: Fields, ...spellings: string[]): string | undefined {
  const values = spellings.map((spelling) => record[spelling]);
  return values
    .find(
      (value): value is string | number =>
        typeof value === 'number' || (typeof value === 'string' && value !== ''),
    )
    ?.toString();
}

function amount(record: Fields, name: string): number | undefined {
  const value = Number(field(record, name));
  return Number.isFinite(value) ? value : undefined;
}

const FLAGS = new Map<string | undefined, boolean>([
  [ON, true],
  [OFF, false],
]);

const HAS_VOICE = new Map<string | undefined, boolean>(
  Object.values(SIM_KINDS).map((kind) => [kind, kind === SIM_KINDS.voice]),
);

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
      hasVoice: HAS_VOICE.get(field(detail, DETAIL.simKind)),
      networkType: NETWORK_TYPES.find((type) => type === field(detail, 'networkType', 'contractLine')),
      voiceMailEnabled: FLAGS.get(field(detail, 'voicemail', 'voiceMail')),
      callWaitingEnabled: FLAGS.get(field(detail, 'callwaiting', 'callWaiting')),
      internationalRoamingEnabled: FLAGS.get(field(detail, 'worldwing', 'worldWing')),
    };
  });

const usageReply = fields.transform((reply): Usage => {
  const usage = fields.safeParse(reply[USAGE.object]).data ?? reply;
  return {
    usedTodayMb: amount(usage, USAGE.today),
    usedThisMonthMb: amount(usage, USAGE.thisMonth),
    remainingMb: amount(usage, USAGE.remaining),
  };
});

// A reply without the list is no answer. Read as empty, it would have a quota added twice.
const historyReply = fields
  .transform((reply) => reply[QUOTA_HISTORY.list])
  .pipe(z.array(fields))
  .transform((entries) =>
    entries.map((entry): QuotaAddition => ({
      quotaCode: field(entry, 'quotaCode'),
      quotaMb: amount(entry, QUOTA_HISTORY.quota),
      addedOn: /^(\d{4})(\d\d)(\d\d)$/
        .exec(field(entry, QUOTA_HISTORY.date) ?? '')
        ?.slice(1)
        .join('-'),
    })),
  );

export function lines(api: FreebitApi) {
  const getLine = (account: string): Promise<Line> =>
    api.read(PATHS.detail, { version: '2', requestDatas: [{ kind: 'MVNO', account }] }, detailReply(account));

  const findLine = (msisdn: string): Promise<Line | undefined> =>
    getLine(msisdn).catch((error: unknown) => {
      if (refusedWith(error, NO_SUCH_ACCOUNT)) return undefined;
      throw error;
    });

  return {
    /** For a line that has been seen live, whose absence is a refusal. */
    getLine,

    /** Undefined while Freebit does not know the number, which is normal just after a registration. */
    findLine,

    /** Fails if the line service is down. Signing in shows nothing of that: its key is kept, and its path is apart. */
    probe: (): Promise<unknown> => findLine(UNASSIGNED_NUMBER),

    getUsage: (account: string): Promise<Usage> => api.read('/mvno/getTrafficInfo/', { account }, usageReply),

    listQuotaAdditions: (account: string): Promise<QuotaAddition[]> =>
      api.read(PATHS.quotaHistory, { account }, historyReply),
  };
}
