// An address as text, or as codes where the org has State and Country/Territory picklists.
import type { Address } from '../../domain/customer.ts';
import { findPrefecture } from '../../domain/input/prefectures.ts';
import { truncate } from '../../domain/text.ts';
import type { Description, PicklistEntry } from './description.ts';
import { isSameWord } from './values.ts';
import { text } from './wire.ts';

export const addressFields = { street: text, city: text, state: text, postcode: text, country: text };

type AddressFields = Partial<Record<keyof typeof addressFields, string>>;

const JAPAN = /^(JP|JPN|Japan|日本国?)$/i;

/** Reads the org's wording, and a prefecture that `fromAddress` had to put before the city. */
export function toAddress({
  street,
  city = '',
  state,
  postcode,
  country = 'JP',
}: AddressFields): Address | undefined {
  const [address1, ...more] = street?.split(/\r?\n/) ?? [];
  const [first = '', ...rest] = city.split(' ');
  const place = state
    ? { state: findPrefecture(state) ?? state, city }
    : { state: findPrefecture(first), city: rest.join(' ') };
  if (!address1 || !place.city || !place.state || !postcode) return undefined;
  return {
    address1,
    address2: more.join(' ') || undefined,
    city: place.city,
    state: place.state,
    postcode,
    country: JAPAN.test(country) ? 'JP' : country,
  };
}

function isValidFor({ validFor }: PicklistEntry, position: number): boolean {
  const byte = Buffer.from(validFor ?? '', 'base64')[position >> 3] ?? 0;
  return (byte & (0x80 >> (position & 7))) !== 0;
}

/** Undefined if the org lacks the country. Codes repeat across countries, so only these may be searched. */
function statesOf(described: Description, country: string): PicklistEntry[] | undefined {
  const countries = described.field('countryCode')?.picklistValues ?? [];
  const position = countries.findIndex(({ value, active }) => active && value === country);
  if (position < 0) return undefined;
  return (described.field('stateCode')?.picklistValues ?? []).filter(
    (state) => state.active && isValidFor(state, position),
  );
}

/** A label that an administrator wrote can hold more than the name, as `愛知県 (Aichi)` does. */
const prefectureIn = (label: string): string | undefined =>
  [label, ...label.split(/[\s()（）/:]+/)].map(findPrefecture).find(Boolean);

/** A prefecture is found by its label alone: Salesforce's codes look like JIS codes, but three differ. */
export function stateCodeOf(
  described: Description,
  { state, country }: Pick<Address, 'state' | 'country'>,
): string | undefined {
  const prefecture = findPrefecture(state);
  const isIt = ({ value, label }: PicklistEntry): boolean =>
    country === 'JP'
      ? prefecture !== undefined && prefectureIn(label ?? '') === prefecture
      : isSameWord(label ?? '', state) || isSameWord(value, state);
  return statesOf(described, country)?.find(isIt)?.value;
}

export function fromAddress(address: Address, described: Description) {
  const { address1, address2, city, state, postcode, country } = address;
  // An address from WHMCS can be longer than Salesforce's fields.
  const lines = {
    street: truncate([address1, address2].filter(Boolean).join('\n'), 255),
    postcode: truncate(postcode, 20),
  };
  if (!described.field('countryCode'))
    return { ...lines, city: truncate(city, 40), state: truncate(state, 80), country };
  const stateCode = stateCodeOf(described, address);
  return {
    ...lines,
    city: truncate(stateCode ? city : `${state} ${city}`.trim(), 40),
    stateCode,
    countryCode: statesOf(described, country) && country,
  };
}
