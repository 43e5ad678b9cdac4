import { readUsers } from '../cli/import/file.ts';
import { hashKind } from '../domain/access/password-hash.ts';
import { readInstant } from '../domain/import/instant.ts';
import { judge } from '../domain/import/verdict.ts';

const HASH = `$argon2id$v=19$m=19456,t=2,p=1$${'s'.repeat(22)}$${'h'.repeat(43)}`;
const USER = {
  id: '0b1f6c3e-8a54-4d0c-9e57-3c2f1a7d9b60',
  email: 'hanako@example.jp',
  passwordHash: HASH,
  createdAt: new Date('2024-01-31T00:30:00Z'),
  whmcsClientId: 120001,
  sfAccountId: '001Kt0000000001IAA',
};
const CELLS = {
  id: USER.id,
  email: USER.email,
  password_hash: `"${HASH}"`,
  created_at: '2024-01-31 09:30:00+09',
  whmcs_client_id: '120001',
  sf_account_id: USER.sfAccountId,
};
const HEADER = Object.keys(CELLS).join();
const row = (changes = {}, delimiter = ',') => Object.values({ ...CELLS, ...changes }).join(delimiter);
const file = (changes, delimiter = ',') =>
  `${HEADER.replaceAll(',', delimiter)}\n${row(changes, delimiter)}\n`;
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

async function read(content) {
  const whole = Buffer.from(content);
  // An odd size, so that pieces end inside characters and line ends.
  const pieces = Array.from({ length: Math.ceil(whole.length / 1001) }, (_, index) =>
    whole.subarray(index * 1001, (index + 1) * 1001),
  );
  const rows = [];
  for await (const each of readUsers(pieces)) rows.push(each);
  return rows;
}

describe('a file', () => {
  const utf16 = () => Buffer.from(`\uFEFF${file({}, '\t')}`, 'utf16le');

  test.each([
    ['from psql', file(), 2],
    ['with a byte-order mark and CRLF', `\uFEFF${file().replaceAll('\n', '\r\n')}`, 2],
    ['with semicolons', `sep=;\n${file({ password_hash: HASH }, ';')};;;;;\n`, 3],
    ['in UTF-16', utf16(), 2],
    ['in big-endian UTF-16', utf16().swap16(), 2],
    ['in Shift_JIS', bytes([0x97, 0x98, 0x97, 0x70, 10], file().slice(0, -1), [0x81, 0x40]), 3],
    ['with a title and empty rows', `"Users, 2026\n\n${HEADER}\n\n,,\n${row()}\n(1 row)\n`, 6],
    [
      'with other names for the columns',
      `User ID,EMAIL,Password Hash,createdAt,WHMCS-Client-ID, sf_account_id\n${row()}`,
      2,
    ],
    ['with more columns', `note,${HEADER},user_id\n"a\r\nb",${row()},7`, 2],
    ['with its header twice', `${file()}${HEADER}\n`, 2],
    ['with a hash that is not quoted', file({ password_hash: HASH }), 2],
    ['in capitals', file({ id: USER.id.toUpperCase(), email: ' Hanako@Example.JP ' }), 2],
    ['with a short Salesforce id', file({ sf_account_id: USER.sfAccountId.slice(0, 15) }), 2],
    ['with a formatted number', file({ whmcs_client_id: '"120,001.00"' }), 2],
    ['with a number kept as text', file({ whmcs_client_id: '="120001"' }), 2],
  ])('%s gives the same user', async (_, content, line) => {
    expect(await read(content)).toEqual([{ ...USER, line }]);
  });

  test.each(['', 'NULL', '\\N'])('may have %j for no hash', async (cell) => {
    expect(await read(file({ password_hash: cell }))).toMatchObject([{ passwordHash: '' }]);
  });

  test.each([
    [{ id: '17' }, 'id: Must be a UUID'],
    [{ email: '' }, 'email: Is empty'],
    [{ whmcs_client_id: '1.2E+05' }, 'Is 1.2E+05, which a spreadsheet may have rounded'],
    [{ whmcs_client_id: '120.001' }, 'whmcs_client_id: Must be'],
    [{ sf_account_id: '003Kt0000000001' }, 'starts with 001'],
    [{ created_at: '1/2/2024 9:30' }, 'Is 1/2/2024 9:30, which can be read as more than one date'],
    [{ password_hash: '5f4dcc3b5aa765d61d8327deb882cf99' }, 'password_hash: Must be'],
    [{ extra: 'x' }, 'this row has 7'],
    ...['id', 'email', 'created_at', 'whmcs_client_id', 'sf_account_id'].map((column) => [
      { [column]: `"${HASH}"` },
      `${column}: `,
    ]),
  ])('skips a row with %j, names the cause and goes on', async (changes, cause) => {
    const [bad, good] = await read(`${file(changes)}${row()}`);
    expect(bad).toEqual({ line: 2, problem: expect.stringContaining(cause) });
    expect(bad.problem).not.toMatch(/hhhh|5f4d/);
    expect(good).toEqual({ ...USER, line: 3 });
  });

  test('keeps count of lines through many pieces, up to a quote that is never closed', async () => {
    const rows = await read(`${HEADER},note\r\n${`${row()},"山\r\n田"\r\n`.repeat(500)}"x,y\r\nz`);
    expect(rows.at(-2)).toEqual({ ...USER, line: 1000 });
    expect(rows.slice(500)).toEqual([{ line: 1002, problem: expect.stringContaining('never closed') }]);
  });

  test.each([
    ['', 'no header'],
    [row(), 'no header'],
    [file().replace('password_hash', 'password'), 'Line 1: the header lacks password_hash'],
    [`${HEADER},email`, 'has email twice'],
    ['PK\x03\x04', 'a workbook'],
  ])('is refused whole: %#', async (content, cause) => {
    await expect(read(content)).rejects.toThrow(cause);
  });
});

test.each([
  ['2024-01-31 09:30:00.123456+09', '2024-01-31T00:30:00.123Z'],
  ['2024-01-31T09:30:00-05:30', '2024-01-31T15:00Z'],
  ['2024-01-31 09:30:00', '2024-01-31T09:30Z'],
  ['2024/1/31 9:30 JST', '2024-01-31T00:30Z'],
  ['令和6年1月31日 9時30分', '2024-01-31T09:30Z'],
  ['1/31/2024 12:30 AM', '2024-01-31T00:30Z'],
  ['31/01/2024', '2024-01-31'],
  ['01.02.2024', '2024-02-01'],
  ['31-Jan-24', '2024-01-31'],
  ['January 31, 2024, 9:30 PM', '2024-01-31T21:30Z'],
  ['Wed, 31 Jan 2024 09:30:00 GMT', '2024-01-31T09:30Z'],
  ['45322.5', '2024-01-31T12:00Z'],
])('%s is the instant %s', (text, instant) => {
  expect(readInstant(text)).toEqual(new Date(instant));
});

test.each(['2024-02-30', '2024-01-31 25:00', '30:00.1', 'yesterday'])('%s is no instant', (text) => {
  expect(readInstant(text)).toBeUndefined();
});

test.each([
  [HASH.replace('t=2,p=1', 'p=1,t=2'), 'argon2'],
  [HASH.replace('m=19456', 'm=4194304'), undefined],
  [HASH.replace('t=2', 'm=2'), undefined],
  [`$2y$10$${'a'.repeat(53)}`, 'bcrypt'],
  [`$2b$31$${'a'.repeat(53)}`, undefined],
  [`$2b$10$${'a'.repeat(50)}`, undefined],
])('%s is of the kind %s', (hash, kind) => {
  expect(hashKind(hash)).toBe(kind);
});

describe('a row', () => {
  const OTHER = { id: 'other', email: 'taro@example.jp', whmcsClientId: 7, sfAccountId: 'other' };
  const factsWith = (changes) => ({
    holders: [],
    closedIds: new Set(),
    clients: new Map([[USER.whmcsClientId, { email: USER.email, firstName: '花子', lastName: '山田' }]]),
    accounts: new Map([[USER.sfAccountId, {}]]),
    ...changes,
  });

  test.each([
    ...Object.keys(OTHER).flatMap((key) => [
      [{ holders: [{ ...OTHER, [key]: USER[key] }] }, 'Another user'],
      [{ holders: [{ ...OTHER, [key]: USER[key], line: 2 }] }, 'The user of line 2'],
    ]),
    [{ closedIds: new Set([USER.id]) }, 'closed this login'],
    [{ clients: new Map([[USER.whmcsClientId, OTHER]]) }, 'has the email taro@example.jp'],
    [{ accounts: new Map([[USER.sfAccountId, OTHER]]) }, 'names WHMCS client 7'],
  ])('is skipped: %#', (changes, cause) => {
    expect(judge([{ ...USER, line: 3 }], factsWith(changes))).toEqual({
      imported: [],
      present: [],
      skipped: [{ line: 3, problem: expect.stringContaining(cause) }],
    });
  });

  test.each(['email', 'whmcsClientId', 'sfAccountId'])(
    'is already there though its %s has changed',
    (key) => {
      const holders = [{ ...USER, [key]: OTHER[key] }];
      expect(judge([{ ...USER, line: 2 }], factsWith({ holders })).present).toHaveLength(1);
    },
  );
});
