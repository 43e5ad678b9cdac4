import fc from 'fast-check';
import { hundredthsOf, inYen, sumShares, toDecimal, toYen } from '../dist/domain/billing/money.js';
import { byCalendarMonth, periodsIn } from '../dist/domain/billing/periods.js';
import { billedPrice, lineCharging, shownPrice, withTax } from '../dist/domain/billing/tax.js';

describe('amounts', () => {
  test.each([
    ['0.00', 0, '¥0'],
    ['0.29', 29, '¥0.29'],
    ['1234567.50', 123_456_750, '¥1,234,567.50'],
    ['-5500.00', -550_000, '-¥5,500'],
  ])('%s is %d sen, and reads %s', (decimal, sen, text) => {
    expect([hundredthsOf(decimal), toDecimal(sen), inYen(sen)]).toEqual([sen, decimal, text]);
  });

  test.each([
    [150, [1, 2, 2]],
    [149, [1, 1, 2]],
    [100, [1, 1, 1]],
    [-1, [-1, 0, 0]],
    [-151, [-2, -2, -1]],
  ])('%d sen round down, to the nearest and up to %j yen', (amount, yen) => {
    const round = (way) => sumShares([{ amount, part: 1, whole: 1 }], way) / 100;
    expect(['down', 'nearest', 'up'].map(round)).toEqual(yen);
  });

  test('shares are rounded once, so the days of a month add up to its price', () => {
    fc.assert(
      fc.property(fc.nat(10 ** 7), fc.integer({ min: 28, max: 31 }), (yen, whole) => {
        const days = Array(whole).fill({ amount: yen * 100, part: 1, whole });
        expect(sumShares(days, 'down')).toBe(yen * 100);
      }),
    );
  });
});

describe('tax', () => {
  test.each([
    // mode, price book's rate: shown, held by WHMCS, and the line for a ¥500 top-up
    ['inclusive', 0, 905, 905, { amount: 50_000, isTaxed: true }],
    ['off', 0, 905, 905, { amount: 50_000, isTaxed: true }],
    ['exclusive', 0, 905, 905, { amount: 50_000, isTaxed: false }],
    ['unknown', 0, 905, 905, { amount: 50_000, isTaxed: false }],
    ['exclusive', 1000, 996, 905, { amount: 45_454, isTaxed: true }],
    ['unknown', 1000, 996, 905, { amount: 45_454, isTaxed: true }],
    ['inclusive', 1000, 996, 996, { amount: 50_000, isTaxed: true }],
  ])('a book price of ¥905 under %s with the rate %d', (mode, priceBookRate, shown, held, line) => {
    const tax = { mode, priceBookRate };
    expect([shownPrice(905, priceBookRate), billedPrice(905, tax), lineCharging(50_000, tax)]).toEqual([
      shown,
      held * 100,
      line,
    ]);
  });

  test('any price that includes tax is reached again when WHMCS adds it', () => {
    fc.assert(
      fc.property(fc.nat(10 ** 6), fc.constantFrom(800, 1000, 1250), (yen, priceBookRate) => {
        const { amount } = lineCharging(yen * 100, { mode: 'exclusive', priceBookRate });
        expect(toYen(withTax(amount, priceBookRate))).toBe(yen);
      }),
    );
  });
});

describe('periods', () => {
  test.each([
    ['Plan (23/12/2030 - 22/01/2031)\nRouter: Rented', ['2030-12-23 2031-01-22']],
    ['Plan (12/23/2030 - 01/22/2031)', ['2030-12-23 2031-01-22']],
    ['Plan (5 GB) (2030-12-23 - 2031-01-22)', ['2030-12-23 2031-01-22']],
    ['Plan (05.01.2031 - 04.02.2031)', ['2031-01-05 2031-02-04']],
    ['Plan (01/02/2031 - 03/04/2031)', ['2031-02-01 2031-04-03', '2031-01-02 2031-03-04']],
    ['Plan (30/02/2031 - 29/03/2031)', []],
    ['Activation fee', []],
  ])('%j can mean %j', (description, readings) => {
    expect(periodsIn(description).map(({ from, to }) => `${from} ${to}`)).toEqual(readings);
  });

  test('a period is split at the ends of months', () => {
    const shares = byCalendarMonth(100, { from: '2031-12-23', to: '2032-02-10' });
    expect(shares.map(({ part, whole }) => `${part}/${whole}`)).toEqual(['9/31', '31/31', '10/29']);
  });
});
