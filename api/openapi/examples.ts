const EID = '89049032000000000000000000000163';

/** A valid value for each field whose rules a JSON Schema cannot state, by the field's name. */
export const EXAMPLES: Record<string, unknown> = {
  email: 'hanako@example.jp',
  newEmail: 'hanako@example.com',
  code: '123456',
  password: 'Correct-horse-1',
  currentPassword: 'Battery-staple-2',
  firstName: '花子',
  lastName: '山田',
  firstNameKana: 'ハナコ',
  lastNameKana: 'ヤマダ',
  company: '山田商店',
  phone: '090-1234-5678',
  dateOfBirth: '1990-01-31',
  gender: 'female',
  sfNumber: 'AST-123456',

  address1: '千代田1-1',
  address2: 'サンタワー101',
  city: '千代田区',
  state: '東京都',
  postcode: '100-0001',
  zip: '100-0001',
  country: 'JP',

  orderType: 'VPN',
  skus: ['VPN-REMOTE-ACCESS-USA-SF'],
  eid: EID,
  newEid: EID,
  reservationNumber: '1234567890',
  expiryDate: '2030-01-31',
  quotaMb: 1024,

  reason: '引っ越しのため',
  subject: '請求書について',
  body: 'ご確認ありがとうございます。',
  description: '先月の請求額を確認したいです。',

  sfOrderId: '801000000000001AAA',
  orderId: '801000000000001AAA',
  timestamp: '2027-01-31T09:00:00Z',
  nonce: '6f1c0a52-93d4-4b7e-8a15-2c9e7d40b3f8',
  clientId: 1,
};
