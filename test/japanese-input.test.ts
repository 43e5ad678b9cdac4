import fc from 'fast-check';
import { postcode, prefecture, streetLine } from '../dist/domain/input/address.js';
import { dateOfBirth, instant } from '../dist/domain/input/dates.js';
import {
  customerNumber,
  email,
  lastName,
  nameReading,
  newPassword,
  oneTimeCode,
  phone,
} from '../dist/domain/input/person.js';
import { eid, portInNumber, reservationNumber } from '../dist/domain/input/sim.js';

const fullWidth = (text) =>
  text.replace(/[!-~]/g, (ascii) => String.fromCharCode(ascii.charCodeAt(0) + 0xfee0));
const EID = '8900 1012 0123 4123 4012 3456 7890 1224';

/** For each field: normal forms with what is typed for them, what stays as it is, and what is refused. */
const FIELDS = {
  email: {
    schema: email,
    typed: {
      'taro@example.jp': [
        '\u3000Taro@Example.JP ',
        'ｔａｒｏ＠ｅｘａｍｐｌｅ。ｊｐ',
        'ta\u200Bro@example.jp',
      ],
      'taro-y@example.jp': ['taroーy@example.jp'],
    },
    kept: ['t.aro+isp@example.jp', 'ta..ro@docomo.ne.jp', 'taro.@ezweb.ne.jp'],
    refused: ['ta ro@example.jp', 'たろう@example.jp', 'taro@example,jp', 'ta..ro@example.jp'],
  },
  'one-time code': {
    schema: oneTimeCode,
    typed: { 123456: ['１２３４５６', '123 456', '123-456'] },
    kept: ['012345'],
    refused: ['12345', '12345a'],
  },
  'postal code': {
    schema: postcode,
    typed: {
      '100-0001': [
        '〒100-0001',
        '〒 １００－０００１',
        '1000001',
        '100ー0001',
        '100\u22120001',
        '100\u20100001',
      ],
      '060-0000': ['0600000'],
    },
    refused: ['100-001'],
  },
  phone: {
    schema: phone,
    typed: {
      '+819012345678': [
        '090-1234-5678',
        '０９０ー１２３４ー５６７８',
        '+81 90 1234 5678',
        '+81 (0)90-1234-5678',
        '＋８１０９０１２３４５６７８',
      ],
      '+816023456789': ['060-2345-6789', '+81 60 2345 6789'],
      '+12745550100': ['+1 274 555 0100'],
      '+81312345678': ['03(1234)5678', '（03）1234-5678'],
      '+12025550100': ['+1 202 555 0100'],
    },
    refused: ['1234-5678', '090-1234-567', '060-2345-678', '03-1234-56789', '+1 202 555 010'],
  },
  'port-in number': {
    schema: portInNumber,
    typed: { '09012345678': ['+81 90-1234-5678'], '06023456789': ['+81 60-2345-6789', '(060) 2345 6789'] },
    kept: ['06012345678'],
    refused: ['03-1234-5678'],
  },
  prefecture: {
    schema: prefecture,
    typed: {
      東京都: ['東京都', '東京', 'Tokyo', 'TOKYO', 'Tokyo-to', 'Tōkyō', 'JP-13'],
      大阪府: ['大阪', 'Osaka-fu'],
      兵庫県: ['Hyōgo', 'Hyougo'],
      京都府: ['京都'],
      北海道: ['北海道', 'Hokkaido'],
    },
    refused: ['Yokohama', '京'],
  },
  street: {
    schema: streetLine,
    typed: { '1-2-3': ['１ー２ー３'], サンタワー101: ['サンタワー１０１'] },
    kept: ['1丁目2番3号'],
    refused: ['\u3000'],
  },
  name: {
    schema: lastName,
    typed: { '山田 太郎': ['山田\u3000太郎'], ヤマダ: ['ﾔﾏﾀﾞ'] },
    kept: [
      '𠮷田',
      '髙橋',
      '山﨑',
      '佐々木',
      "O'Brien",
      'Nguyễn',
      'ジョン・スミス',
      '林',
      '\uFA19\uFA10\uF9DC',
      '葛\u{E0100}城',
      '𠮷'.repeat(80),
    ],
    refused: ['𠮷'.repeat(81), '山\u0000田', '\uD842', '\u202D\u202C', '\u3164', '\uFE0F'],
  },
  'name reading': {
    schema: nameReading,
    typed: { ヤマダ: ['やまだ', 'ﾔﾏﾀﾞ'], ユーコ: ['ﾕｰｺ'], ガ: ['カ゛'] },
    refused: ['山田', 'Yamada'],
  },
  'date of birth': {
    schema: dateOfBirth,
    typed: {
      '1990-01-02': [
        '1990/1/2',
        '1990.1.2',
        '19900102',
        '1990年1月2日',
        '１９９０年１月２日',
        '平成2年1月2日',
        'H2.1.2',
        '㍻2年1月2日',
      ],
      '1989-01-07': ['昭和64年1月7日'],
      '2019-05-01': ['令和元年5月1日'],
    },
    refused: ['1990-02-30', '01/02/1990', '90/1/2', '2999-01-01', '平成元年1月7日'],
  },
  time: {
    schema: instant,
    typed: {
      '2027-01-30T15:00:00.000Z': ['2027-01-31', '2027/1/31', '令和9年1月31日'],
      '2027-01-31T00:30:00.000Z': [
        '2027-01-31T09:30',
        '2027-01-31 09:30:00',
        '2027-01-31T09:30:00+0900',
        '2027-01-31 09:30:00 +09',
        '2027-01-31T00:30:00Z',
        '2027-01-30T19:00:00.000000-05:30',
        '２０２７年１月３１日９：３０',
      ],
    },
    refused: ['2027-02-30T09:00', '2027-01-31T25:00', '31/01/2027', '09:30', '2027-01-31 9:30 PM'],
  },
  EID: {
    schema: eid,
    typed: { '89001012012341234012345678901224': [EID, fullWidth(EID), `EID:${EID}`] },
    refused: [EID.replace(/24$/, '25'), '490154203237518'],
  },
  'MNP reservation number': {
    schema: reservationNumber,
    typed: { 1123456789: ['１１-２３４５-６７８９'] },
    refused: ['112345678'],
  },
  'customer number': {
    schema: customerNumber,
    typed: { SF123456: [' ｓｆ１２３４５６ '] },
    kept: ['001234'],
    refused: ['12345'],
  },
};

/** What an IME slips in. */
const STRAYS = [...' \u3000\u200B\uFEFF-ー－ｰ\u2212.。゛ﾞﾟ\u3099ｶカかｅ\u0301１1〒'];

describe.each(Object.entries(FIELDS))('%s', (_, { schema, typed, kept = [], refused }) => {
  const pairs = [
    ...Object.entries(typed).flatMap(([normal, inputs]) => inputs.map((input) => [input, normal])),
    ...kept.map((input) => [input, input]),
  ];

  test.each(pairs)('%j becomes %j', (input, normal) => expect(schema.parse(input)).toBe(normal));

  test('characters that cannot be seen change nothing', () => {
    for (const [input, normal] of pairs)
      for (const unseen of '\u202D\u202C\u200E\u2060\u2066\u00AD\u3164')
        expect(schema.parse(unseen + [...input].toSpliced(1, 0, unseen).join('') + unseen)).toBe(normal);
  });

  test.each(refused)('%j is refused with a reason', (input) => {
    expect(schema.safeParse(input).error.issues[0].message).toMatch(/^Must /);
  });

  test('normalising twice changes nothing', () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...STRAYS)), { maxLength: 4 });
    const mistyped = fc
      .tuple(fc.constantFrom(...pairs.flat()), edits, fc.boolean())
      .map(([text, insertions, isWide]) => {
        const characters = [...(isWide ? fullWidth(text) : text)];
        for (const [at, stray] of insertions) characters.splice(at % (characters.length + 1), 0, stray);
        return characters.join('');
      });
    const strays = fc.string({ unit: fc.constantFrom(...STRAYS) });
    const isIdempotent = fc.property(fc.oneof(mistyped, strays, fc.string({ unit: 'binary' })), (input) => {
      const once = schema.safeParse(input);
      fc.pre(once.success);
      return schema.safeParse(once.data).data === once.data;
    });
    fc.assert(isIdempotent, { seed: 81, numRuns: 300 });
  });
});

test('a password is never folded', () => {
  expect(newPassword.parse(' Ａbc１defG2 ')).toBe(' Ａbc１defG2 ');
  expect(newPassword.safeParse('Ａbcdefg１').success).toBe(false);
});
