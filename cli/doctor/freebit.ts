// Holds the guesses about Freebit's replies against one live line.
import { withoutSeparators } from '../../domain/input/fold.ts';
import type { Line, QuotaAddition, Usage } from '../../domain/lines/line.ts';
import {
  DETAIL,
  PATHS,
  QUOTA_HISTORY,
  STATES,
  UNASSIGNED_NUMBER,
  USAGE,
} from '../../providers/freebit/unconfirmed.ts';
import { answers, unchecked, unless, warning, type Check, type Installation, type Remark } from './check.ts';

export const FREEBIT_SIGN_IN = 'Freebit sign-in';
const NUMBER = 'Freebit line';

const correct = (guess: string): string =>
  `If Freebit's specification differs, correct ${guess} in providers/freebit/unconfirmed.ts.`;

/** One failure for each guessed field that gave nothing. */
function missing<T>(group: string, names: T, found: Partial<Record<keyof T & string, unknown>>): Remark[] {
  return Object.entries(found)
    .filter(([, value]) => value === undefined)
    .map(
      ([key]) =>
        `The reply has no "${String(names[key as keyof T])}" that Kaitsu can read. ${correct(`${group}.${key}`)}`,
    );
}

function detailProblems(line: Line): Remark[] {
  const { state, iccid, planCode, hasVoice } = line;
  const options = [line.voiceMailEnabled, line.callWaitingEnabled, line.internationalRoamingEnabled];
  return [
    ...unless(
      state !== 'unknown',
      `The reply has no state that is one of ${Object.values(STATES).join(', ')}. ${correct('STATES or DETAIL.list')}`,
    ),
    ...unless(
      state === 'active' || state === 'unknown',
      warning(`The line reads as ${state}. If it is in service, STATES is wrong. If not, name one that is.`),
    ),
    ...missing('DETAIL', DETAIL, { iccid, planCode, simKind: hasVoice }),
    ...unless(
      line.networkType !== undefined,
      'The reply has no networkType or contractLine of 4G or 5G. Correct providers/freebit/lines.ts.',
    ),
    ...unless(
      !hasVoice || !options.includes(undefined),
      'The reply lacks voiceMail, callWaiting or worldWing as 10 or 20. Correct providers/freebit/lines.ts.',
    ),
    ...unless(hasVoice !== false, unchecked('The voice options are unchecked. Name a line with voice.')),
    ...unless(
      line.eid !== undefined,
      unchecked(`The reply has no "${DETAIL.eid}". If this line is an eSIM, DETAIL.eid is wrong.`),
    ),
  ];
}

const usageProblems = (usage: Usage): Remark[] =>
  missing('USAGE', USAGE, {
    today: usage.usedTodayMb,
    thisMonth: usage.usedThisMonthMb,
    remaining: usage.remainingMb,
  });

function historyProblems(additions: QuotaAddition[]): Remark[] {
  if (additions.length === 0)
    return [unchecked("An entry's fields are unchecked. Name a line that has had a top-up.")];
  return [
    ...missing('QUOTA_HISTORY', QUOTA_HISTORY, {
      quota: additions.find(({ quotaMb }) => quotaMb !== undefined),
      date: additions.find(({ addedOn }) => addedOn),
    }),
    // A top-up that was made outside Kaitsu need not have one.
    ...unless(
      additions.some(({ quotaCode }) => quotaCode),
      warning(
        'No entry has a quotaCode. If one was sent with a code, a lost reply could add a top-up twice.',
      ),
    ),
  ];
}

function lineChecks({ freebit }: Installation, typed: string): Check[] {
  const msisdn = withoutSeparators(typed).replace(/^\+810?/, '0');
  const needs = [NUMBER];
  return [
    {
      name: NUMBER,
      needs: [FREEBIT_SIGN_IN],
      run: () => unless(/^0\d{10,13}$/.test(msisdn), '--line must be a phone number, such as 090-1234-5678.'),
    },
    {
      name: 'Freebit line detail',
      needs,
      async run() {
        const line = await freebit.findLine(msisdn);
        return line ? detailProblems(line) : ['Freebit does not know this number. Give --line a live one.'];
      },
      advice: `The path ${PATHS.detail} is a guess. ${correct('PATHS.detail')}`,
    },
    {
      name: 'Freebit line usage',
      needs,
      run: async () => usageProblems(await freebit.getUsage(msisdn)),
      advice: `Give --line a live line that has a plan and is in no share group. ${correct('USAGE')}`,
    },
    {
      name: 'Freebit quota history',
      needs,
      run: async () => historyProblems(await freebit.listQuotaAdditions(msisdn)),
      advice: `The path and the list "${QUOTA_HISTORY.list}" are guesses. ${correct('PATHS.quotaHistory or QUOTA_HISTORY.list')}`,
    },
  ];
}

const NO_LINE = unchecked(
  "The guessed replies for a line's detail, usage and quota history are unchecked. To check them, add --line and a live line's number.",
);
const WRITES = unchecked(
  'Activations, changes, result codes and the unit of usage are unchecked. Hold providers/freebit/unconfirmed.ts against the specification.',
);

/** No known read shows whether the ISP has the service. */
const masterAccountRemark = ({ settings }: Installation): Remark =>
  unchecked(
    settings.FREEBIT_MASTER_ACCOUNT
      ? "FREEBIT_MASTER_ACCOUNT is unchecked. Activations can be refused if the contract lacks Freebit's User Management Service."
      : "If the contract has Freebit's User Management Service, set FREEBIT_MASTER_ACCOUNT and FREEBIT_RELATION_CODE, or activations are refused.",
  );

export const freebitChecks = (installation: Installation): Check[] => [
  {
    name: FREEBIT_SIGN_IN,
    run: answers(() => installation.freebit.signIn()),
    advice:
      'Check FREEBIT_API_URL, FREEBIT_OEM_ID and FREEBIT_OEM_KEY, and that Freebit allows this address.',
  },
  {
    name: 'Freebit line service',
    needs: [FREEBIT_SIGN_IN],
    run: answers(() => installation.freebit.probe()),
    advice: `No activation is sent until Freebit answers ${PATHS.detail} for ${UNASSIGNED_NUMBER}. ${correct('PATHS.detail or UNASSIGNED_NUMBER')}`,
  },
  ...(installation.line === undefined
    ? [{ name: 'Freebit replies', run: () => [NO_LINE] }]
    : lineChecks(installation, installation.line)),
  { name: 'Freebit writes', run: () => [WRITES, masterAccountRemark(installation)] },
];
