import { offeringAt, settleChecks } from '../domain/account/eligibility.ts';
import { isSamePlace } from '../domain/account/place.ts';

const HOME = {
  postcode: '100-0013',
  state: '東京都',
  city: '千代田区',
  address1: '霞ヶ関1-12-3',
  address2: 'サンタワー101',
  country: 'JP',
};

test.each([
  [{ address1: '霞ケ関１丁目１２番３号' }, true],
  [{ address1: '霞ヶ関一丁目十二番地の3', address2: 'ｻﾝﾀﾜｰ 101号室' }, true],
  [{ address1: '霞ヶ関 1ー12ー3　サンタワー#101', address2: undefined }, true],
  [{ postcode: '〒１００００１３', state: 'Tokyo', city: '千代田区霞ヶ関', address1: '1−12−3' }, true],
  [{ address1: '霞ヶ関11-2-3' }, false],
  [{ address1: '霞ヶ関1-12-4' }, false],
  [{ address2: 'サンタワー102' }, false],
  [{ address2: undefined }, false],
  [{ postcode: '100-0014' }, false],
])('an address with %j is the same place: %s', (changes, isSame) => {
  expect(isSamePlace(HOME, { ...HOME, ...changes })).toBe(isSame);
});

/** Plays a story, and returns the checks that it leaves. Kaitsu reads the Account at each `look`. */
function checksAfter(story) {
  let [checks, offering] = [[], undefined];
  const cases = [];
  const acts = {
    ask(place) {
      checks.push({ id: place, caseId: place, place, isCaseOpen: true, state: 'asked' });
      cases.push({ id: place, isClosed: false });
    },
    guest(place) {
      acts.ask(place);
      checks.at(-1).isByGuest = true;
    },
    set: (value) => (offering = value),
    close: (place, step) =>
      Object.assign(
        cases.find(({ id }) => id === place),
        { isClosed: true, lastUpdatedAt: `${100 + step}` },
      ),
    look: (place) => (checks = settleChecks(checks, { accountId: 'account', offering, place, cases })),
  };
  for (const [step, act] of story.split(', ').entries()) acts[act.split(' ')[0]](act.split(' ')[1], step);
  return checks;
}

test.each([
  ['ask A, set 1G, close A, look B', 'A'],
  ['ask A, set 1G, look B', 'A'],
  ['ask A, close A, look A, set 1G, look B', 'A'],
  ['set 1G, look A, look B', 'A'],
  ['set 1G, look A, set 10G, look B', 'B'],
  ['set 1G, look, ask B, look A', 'A'],
  ['set 1G, look A, ask B, look B', 'A'],
  ['set 1G, look A, ask B, close B, look B', 'AB'],
  ['set 1G, look A, ask B, set 10G, close B, look B', 'B'],
  ['ask A, ask B, set 1G, look B', ''],
  ['ask A, ask B, set 1G, close A, look B', 'A'],
  ['ask A, ask B, set 1G, close B, look B', 'B'],
  ['ask A, ask B, set 10G, close B, set 1G, close A, look B', 'A'],
  ['ask A, set 1G, look A, set, look, set 1G, look B', 'B'],
  ['ask A, set 1G, look A, set, look, set 1G, close A, look B', 'A'],
  ['ask A, set 1G, close A, look A, set, look A', ''],
])('after "%s" the answer counts for "%s"', (story, places) => {
  const checks = checksAfter(story);
  expect(['A', 'B'].filter((place) => offeringAt(place, checks)).join('')).toBe(places);
});

test.each([
  ['guest B, set None, close B, look A, look A', '1G', 'None'],
  ['guest B, set 10G, look A, close B, look A', '1G', '10G'],
  ['guest B, guest C, set None, look A, close C, look A', '1G', undefined],
  ['guest A, set 10G, close A, look A', '10G', undefined],
  ['guest B, set None, close B, look A, set 10G, look A', '10G', undefined],
  ['guest B, set None, close B, look A, set, look A', undefined, undefined],
])('a customer at A who had 1G has, after "%s", %s', (story, atHome, atGuests) => {
  const checks = checksAfter(`set 1G, look A, ${story}`);
  expect([offeringAt('A', checks), offeringAt('B', checks)]).toEqual([atHome, atGuests]);
});
