import { readFileSync } from 'node:fs';
import { adviceAfterFailure, readResolution } from '../domain/advice.ts';
import { isIdle, statusOfAgenda } from '../domain/lines/turns.ts';
import {
  cardCheckIntervalMs,
  isStaleApproval,
  isStillAsApproved,
  statusDuring,
} from '../domain/orders/next-step.ts';
import { backoffMs, reactionTo, STEP_POLICIES } from '../domain/step-policies.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../domain/time.ts';

describe('step policies', () => {
  const within = (outer, inner) => ({ ...STEP_POLICIES[outer], ...STEP_POLICIES[inner] });

  test.each([
    ['customerWaiting', undefined, 'passing', 9 * MINUTE, 'retry'],
    ['customerWaiting', undefined, 'passing', 10 * MINUTE, 'fail'],
    ['customerWaiting', undefined, 'misconfigured', 0, 'fail'],
    ['critical', undefined, 'refused', 0, 'fail'],
    ['critical', undefined, 'unknown', 23 * HOUR, 'retry'],
    ['critical', undefined, 'unknown', DAY, 'ask-operator'],
    ['critical', 'irreversible', 'unresolved', 0, 'ask-operator'],
    ['critical', 'neverFail', 'refused', 0, 'ask-operator'],
    ['customerWaiting', 'neverFail', 'passing', 10 * MINUTE, 'ask-operator'],
    ['critical', 'background', 'misconfigured', HOUR, 'retry'],
    ['critical', 'background', 'misconfigured', DAY, 'fail'],
    ['critical', 'quickCheck', 'passing', 0, 'fail'],
  ])('%s, then %s: a %s fault after %d ms leads to %s', (outer, inner, kind, waitedMs, reaction) => {
    expect(reactionTo({ kind }, waitedMs, within(outer, inner))).toBe(reaction);
  });

  test.each([
    [0, 15 * SECOND],
    [HOUR, 15 * MINUTE],
    [30 * DAY, DAY],
  ])('after %d ms the back-off is %d ms', (waitedMs, pauseMs) => {
    expect(backoffMs(waitedMs, 15 * SECOND)).toBe(pauseMs);
  });

  test('docs/architecture.md shows the table as it is', () => {
    const durations = { 0: '1 round', [10 * MINUTE]: '10 minutes', [DAY]: '1 day' };
    const rows = readFileSync('docs/architecture.md', 'utf8')
      .split('\n')
      .map((line) =>
        line
          .split('|')
          .slice(1, -1)
          .map((cell) => cell.trim()),
      )
      .filter((cells) => cells.length === 7 && cells[0].startsWith('`'))
      .map(([name, , ...cells]) => [name, ...cells]);
    expect(rows).toEqual(
      Object.entries(STEP_POLICIES).map(([name, { on = {}, retryForMs }]) =>
        [`\`${name}\``, durations[retryForMs], on.stuck, on.refused, on.misconfigured, on.unresolved].map(
          (cell) => cell ?? '',
        ),
      ),
    );
  });
});

describe("an order's run", () => {
  const order = { id: '801', email: 'a@example.jp', whmcsClientId: 1, items: [{ price: 4900 }] };
  const approved = (changes) => ({
    verdict: { is: 'approved', order: { ...order, ...changes } },
    progress: 'nothing-sent',
  });
  const failed = {
    ...approved(),
    activationStatus: 'Failed',
    lastProvisioningAt: new Date(2000).toISOString(),
  };
  const run = { wait: { for: 'approval' }, approvedAt: 1000, runStartedAt: 3000 };

  test.each([
    ['was issued before an earlier run failed', {}, {}, true],
    ['has no time', {}, { approvedAt: undefined }, true],
    ['was issued after the failure', {}, { approvedAt: 2001 }, false],
    ["predates this run's own failure", {}, { runStartedAt: 1500 }, false],
    ['ends a wait for a date', {}, { wait: { for: 'schedule' } }, false],
    ['is for an Order that only lacked a card', { errorCode: 'PAYMENT_METHOD_MISSING' }, {}, false],
    ['is for an Order with work left over', { progress: 'reversible' }, {}, false],
    ['is for an Order that never failed', { activationStatus: 'Not Started' }, {}, false],
  ])('an approval that %s: %j, %j, stale %s', (_, review, given, isStale) => {
    expect(isStaleApproval({ ...failed, ...review }, { ...run, ...given })).toBe(isStale);
  });

  test.each([
    ['is unchanged', true, approved()],
    ['has another email', true, approved({ email: 'b@example.jp' })],
    ['has another price', false, approved({ items: [{ price: 5900 }] })],
    ['is rejected', false, { verdict: { is: 'closed' }, progress: 'reversible' }],
    ['is deleted', false, undefined],
    [
      'has another price past the point of no return',
      true,
      { ...approved({ items: [] }), progress: 'irreversible' },
    ],
  ])('an Order that %s goes on: %s', (_, goesOn, review) => {
    expect(isStillAsApproved(order, review)).toBe(goesOn);
  });

  test.each([
    [59 * MINUTE, MINUTE],
    [12 * HOUR, HOUR],
    [20 * DAY, 6 * HOUR],
  ])('after %d ms without a card, the next look is in %d ms', (waitedMs, pauseMs) => {
    expect(cardCheckIntervalMs(waitedMs)).toBe(pauseMs);
  });

  test.each([
    [{ for: 'approval' }, 'awaiting-approval', 'approve the Order'],
    [{ for: 'schedule', until: DAY }, 'scheduled', '1970-01-02'],
    [{ for: 'pay-method', failedAt: 0 }, 'awaiting-payment-method', 'add a card'],
    [
      { for: 'retry', failedAt: 0, fault: { code: 'WHMCS_REFUSED', detail: '[x]' } },
      'needs-operator',
      '\\[x\\]',
    ],
  ])('the wait %j shows as %s', (wait, stage, text) => {
    expect(statusDuring(wait)).toMatchObject({ stage, details: expect.stringContaining(text) });
  });
});

describe("a line's run", () => {
  const topUp = { id: 'a', kind: 'top-up', subscription: { serviceId: 7 } };

  test.each([
    [{ running: [] }, true, ''],
    [{ running: [topUp] }, false, 'Waiting for the run `line-7-top-up-a`.'],
    [{ running: [], wakeAt: DAY }, false, 'The next change is due at 1970-01-02T00:00:00.000Z.'],
  ])('with the agenda %j it may end: %s', (agenda, mayEnd, details) => {
    expect([isIdle(agenda), statusOfAgenda(agenda).details]).toEqual([mayEnd, details]);
  });
});

describe('advice to operators', () => {
  test.each([
    [{ happened: false }, { happened: false }],
    [
      { happened: true, msisdn: '090-1234-5678' },
      { happened: true, msisdn: '09012345678' },
    ],
    [{ happened: true }, expect.stringContaining('`msisdn`')],
    [{ happened: 'yes' }, expect.stringContaining('`happened`')],
    [null, expect.stringContaining('`happened`')],
  ])('a resolve of %j for a new eSIM', (input, reading) => {
    expect(readResolution(input, { needsMsisdn: true })).toEqual(reading);
  });

  test.each([
    ['misconfigured', expect.stringContaining('kaitsu doctor')],
    ['passing', expect.stringContaining('must ask again')],
    ['refused', undefined],
  ])('a run that ends on a %s fault', (kind, advice) => {
    expect(adviceAfterFailure({ kind })).toEqual(advice);
  });
});
