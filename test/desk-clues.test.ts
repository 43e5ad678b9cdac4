import { readClues } from '../domain/desk/clues.ts';

test.each([
  ['　Ｔａｒｏ＠Example。jp', { email: 'taro@example.jp' }],
  ['山田 太郎 <taro@example.jp>', { email: 'taro@example.jp' }],
  ['山田　花子 様', { name: '山田花子' }],
  ['ﾏｲｹﾙ・ｽﾐｽ', { name: 'マイケルスミス' }],
  ['Yamada, Taro', { name: 'yamadataro' }],
  ['０９０ー１２３４ー５６７８', { msisdn: '09012345678', phone: expect.arrayContaining(['+819012345678']) }],
  ['+81 (3) 3201-3331', { phone: expect.arrayContaining(['03-3201-3331', '0332013331']) }],
  ['ｓｆ 100001', { customerNumber: expect.arrayContaining(['SF100001']) }],
  ['#１２３', { clientId: 123, orderNumber: ['00000123', '123'] }],
  ['00000123', { clientId: undefined, orderNumber: expect.arrayContaining(['00000123']) }],
  ['Order 123', { orderNumber: ['00000123', '123'] }],
  ['invoice #7', { invoiceId: 7 }],
  [7, { clientId: 7 }],
  ['801000000000001', { orderId: '801000000000001AAA' }],
])('%j is read as %j', (who, clues) => {
  expect(readClues(who)).toMatchObject(clues);
});

test.each([undefined, {}, ' ', 'taro@', 'a\0b'])('%j names nobody', (who) => {
  expect(() => readClues(who)).toThrow(/email/);
});
