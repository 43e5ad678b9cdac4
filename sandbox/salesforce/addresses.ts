// State and Country/Territory picklists.
import type { Profile } from '../profile.ts';
import { SalesforceError } from './errors.ts';
import type { Value } from './field-types.ts';
import type { SObject } from './schema.ts';

interface Place {
  code: string;
  /** Both the label and the integration value. */
  name: string;
}

interface Country extends Place {
  states: Place[];
}

const places = (list: string, codeAt: (index: number) => string): Place[] =>
  list.split(' ').map((name, index) => ({ name, code: codeAt(index) }));

/** In the order of Salesforce's own codes, where Akita, Aichi and Aomori are not where JIS has them. */
const STANDARD_PREFECTURES = places(
  'Hokkaido Akita Iwate Miyagi Aichi Yamagata Fukushima Ibaraki Tochigi Gunma Saitama Chiba Tokyo Kanagawa ' +
    'Niigata Toyama Ishikawa Fukui Yamanashi Nagano Gifu Shizuoka Aomori Mie Shiga Kyoto Osaka Hyogo Nara ' +
    'Wakayama Tottori Shimane Okayama Hiroshima Yamaguchi Tokushima Kagawa Ehime Kochi Fukuoka Saga Nagasaki ' +
    'Kumamoto Oita Miyazaki Kagoshima Okinawa',
  (index) => String(index + 1).padStart(2, '0'),
);

const HANDMADE_PREFECTURES = places(
  '愛知県 青森県 秋田県 石川県 茨城県 岩手県 愛媛県 大分県 大阪府 岡山県 沖縄県 香川県 鹿児島県 神奈川県 岐阜県 京都府 ' +
    '熊本県 群馬県 高知県 埼玉県 佐賀県 滋賀県 静岡県 島根県 千葉県 東京都 徳島県 栃木県 鳥取県 富山県 長崎県 長野県 ' +
    '奈良県 新潟県 兵庫県 広島県 福井県 福岡県 福島県 北海道 三重県 宮城県 宮崎県 山形県 山口県 山梨県 和歌山県',
  (index) => `KEN${index + 1}`,
);

const countriesWith = (name: string, states: Place[]): Country[] => [
  ...Object.entries({
    AU: 'Australia',
    BR: 'Brazil',
    CA: 'Canada',
    DE: 'Germany',
    FR: 'France',
    GB: 'United Kingdom',
    IN: 'India',
  }).map(([code, name]) => ({ code, name, states: [] })),
  { code: 'CN', name: 'China', states: places('Beijing Tianjin Hebei', (index) => String(11 + index)) },
  { code: 'JP', name, states },
  { code: 'US', name: 'United States', states: [{ code: 'CA', name: 'California' }] },
];

/** Undefined where an address is free text. */
export function countriesOf(profile: Profile): Country[] | undefined {
  if (profile.has('state-picklists')) return countriesWith('Japan', STANDARD_PREFECTURES);
  if (profile.has('handmade-picklists')) return countriesWith('日本', HANDMADE_PREFECTURES);
  return profile.has('no-prefectures') ? countriesWith('Japan', []) : undefined;
}

/** A bit set over the countries, read from the left. */
function validFor(countryIndex: number): string {
  const bits = Buffer.alloc(3);
  bits[countryIndex >> 3] = 0x80 >> (countryIndex & 7);
  return bits.toString('base64');
}

const entry = ({ code, name }: Place) => ({ value: code, label: name, active: true, validFor: null });

/** What describe lists for the two code fields. */
export const describedPlaces = (countries: Country[]): Partial<Record<string, object[]>> => ({
  BillingCountryCode: countries.map(entry),
  BillingStateCode: countries.flatMap(({ states }, index) =>
    states.map((state) => ({ ...entry(state), validFor: validFor(index) })),
  ),
});

/** The place that a code names, or else its text, whichever was changed. */
function chosen<T extends Place>(
  among: T[],
  field: string,
  record: SObject,
  before?: SObject,
): T | undefined {
  const isChanged = (name: string): boolean => (record[name] ?? null) !== (before?.[name] ?? null);
  const byText = isChanged(field) && !isChanged(`${field}Code`);
  const wanted = record[byText ? field : `${field}Code`] ?? null;
  if (wanted === null) return undefined;
  const found = among.find((place) => (byText ? place.name : place.code) === wanted);
  if (found && (!isChanged(field) || record[field] === found.name)) return found;
  throw new SalesforceError('FIELD_INTEGRITY_EXCEPTION', `Select a value from the list: ${field}`, [field]);
}

const PICKED = ['BillingCountry', 'BillingCountryCode', 'BillingState', 'BillingStateCode'];

/** Fills a code from its text, and the reverse. An address from before the picklists stays until it is changed. */
export function pickedAddress(profile: Profile, record: SObject, before?: SObject): Record<string, Value> {
  const countries = countriesOf(profile);
  if (!countries || PICKED.every((name) => (record[name] ?? null) === (before?.[name] ?? null))) return {};
  const country = chosen(countries, 'BillingCountry', record, before);
  const state = chosen(country?.states ?? [], 'BillingState', record, before);
  return {
    BillingCountry: country?.name ?? null,
    BillingCountryCode: country?.code ?? null,
    BillingState: state?.name ?? null,
    BillingStateCode: state?.code ?? null,
  };
}
