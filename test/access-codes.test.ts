import { maskEmail } from '../dist/domain/customer.js';
import { DAY, MINUTE } from '../dist/domain/time.js';
import { addCode, emptyTally, judgeGuess, tallyEndsAt } from '../dist/domain/access/verification.js';

const START = Date.UTC(2027, 0, 1);

function fiveWrongTries(tally, now) {
  addCode(tally, 'code', now);
  return Array.from({ length: 5 }, () => judgeGuess(tally, [], now).attemptsRemaining);
}

test('a code lasts ten minutes', () => {
  const tally = emptyTally();
  addCode(tally, 'code', START);
  expect(tallyEndsAt(tally)).toBe(START + 10 * MINUTE);
  expect(judgeGuess(tally, ['code'], START + 10 * MINUTE - 1)).toBeUndefined();
  expect(judgeGuess(tally, ['code'], START + 10 * MINUTE).error).toBe('otp_expired');
});

test('tries return after fifteen minutes, up to twenty a day', () => {
  const tally = emptyTally();
  for (const round of [0, 1, 2, 3]) {
    const now = START + round * 15 * MINUTE;
    expect(fiveWrongTries(tally, now)).toEqual([4, 3, 2, 1, 0]);
    expect(fiveWrongTries(tally, now + 15 * MINUTE - 1)).toEqual([0, 0, 0, 0, 0]);
  }
  expect(fiveWrongTries(tally, START + DAY - 1)).toEqual([0, 0, 0, 0, 0]);
  expect(fiveWrongTries(tally, START + DAY)).toEqual([4, 3, 2, 1, 0]);
});

test.each([
  ['hanako@example.jp', 'ha****@example.jp'],
  ['ha@example.jp', 'h****@example.jp'],
  ['h@example.jp', '****@example.jp'],
])('%s is shown as %s', (email, masked) => expect(maskEmail(email)).toBe(masked));
