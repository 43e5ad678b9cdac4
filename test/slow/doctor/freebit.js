import { ok } from '../../support/http.js';

const lineWith =
  (fields) =>
  async ({ sandbox }) =>
    ok(await sandbox.http.post('/sandbox/freebit/lines', fields)).account;

const failing =
  (operation, fault) =>
  ({ sandbox }) =>
    sandbox.fault({ provider: 'freebit', operation, fault });

export const freebit = [
  {
    name: 'a wrong key',
    settings: { FREEBIT_OEM_KEY: 'hush-hush' },
    FAIL: { 'Freebit sign-in': ['FREEBIT_OEM_KEY'] },
  },
  {
    name: 'user management, which no read shows',
    profile: 'freebit-user-management',
    skip: { 'Freebit writes': ['set FREEBIT_MASTER_ACCOUNT'] },
  },
  {
    name: 'a line that answers as guessed, typed with hyphens',
    line: async (installation) => (await lineWith({})(installation)).replace(/^(...)(....)/, '$1-$2-'),
    ok: { 'Freebit line usage': [''] },
    skip: { 'Freebit line detail': ['DETAIL.eid'], 'Freebit quota history': ['has had a top-up'] },
  },
  {
    name: 'pages in place of replies, and no line',
    arrange: failing('/mvno/', 'html-200'),
    FAIL: { 'Freebit line service': ['PATHS.detail'] },
    skip: { 'Freebit replies': ['unchecked', '--line'] },
  },
  {
    name: 'pages in place of replies, and a line',
    arrange: failing('/mvno/', 'html-200'),
    line: lineWith({}),
    FAIL: {
      'Freebit line service': ['PATHS.detail'],
      'Freebit line detail': ['/mvno/getDetail/', 'PATHS.detail'],
      'Freebit line usage': ['/mvno/getTrafficInfo/'],
      'Freebit quota history': ['/mvno/getQuotaHistory/', 'PATHS.quotaHistory'],
    },
  },
  {
    name: 'a line in other words than were guessed',
    line: lineWith({ state: 'in-service', simKind: 'VOICE', contractLine: 'LTE', iccid: '' }),
    FAIL: { 'Freebit line detail': ['STATES', 'DETAIL.simKind', 'DETAIL.iccid', 'contractLine'] },
  },
  {
    name: 'a number that Freebit does not know',
    line: '08099998888',
    FAIL: {
      'Freebit line detail': ['does not know this number'],
      'Freebit line usage': ['210'],
      'Freebit quota history': ['210'],
    },
  },
  { name: 'a line that is no number', line: 'mine', FAIL: { 'Freebit line': ['must be a phone number'] } },
];
