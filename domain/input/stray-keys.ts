// An unknown key is ignored, unless it looks like a known one: then ignoring it would change what was asked.
import type { FieldProblems } from '../errors.ts';
import { looselyMeant, nearKey } from './near-miss.ts';
import { isRecord, type Shape } from './shape.ts';

/** Bounds the work that one request can cause. */
const MAX_JUDGED = 100;

interface Unknown {
  key: string;
  path: string[];
  /** The object that holds it, and the keys that this object takes. */
  holder: Record<string, unknown>;
  known: string[];
}

function unknownKeys({ keys, item }: Shape, value: unknown, path: string[] = []): Unknown[] {
  if (item && Array.isArray(value))
    return value.flatMap((each, index) => unknownKeys(item, each, [...path, String(index)]));
  if (!keys || !isRecord(value)) return [];
  const known = [...keys.keys()];
  return Object.keys(value).flatMap((key) => {
    const field = keys.get(key);
    return field ? unknownKeys(field, value[key], [...path, key]) : { key, path, holder: value, known };
  });
}

/** Each key at any depth, with its full path, such as `eid` and `configurations.eid`. */
function placesOf({ keys, item }: Shape, prefix = ''): [key: string, place: string][] {
  if (item) return placesOf(item, `${prefix}0.`);
  return [...(keys ?? [])].flatMap(([key, field]): [string, string][] => [
    [key, prefix + key],
    ...placesOf(field, `${prefix}${key}.`),
  ]);
}

const isGiven = (input: unknown, place: string): boolean =>
  place.split('.').reduce((value, key) => (isRecord(value) ? value[key] : undefined), input) !== undefined;

/** The keys of `input` that are misspelt or misplaced. */
export function strayKeys(shape: Shape, input: unknown): FieldProblems {
  const unknown = unknownKeys(shape, input).slice(0, MAX_JUDGED);
  if (unknown.length === 0) return {};
  const places = new Map(placesOf(shape));
  const problems: FieldProblems = {};

  for (const { key, path, holder, known } of unknown) {
    const at = [...path, key].join('.');
    const absent = known.filter((each) => !(each in holder));
    const place = places.get(key) ?? places.get(nearKey(key, [...places.keys()]) ?? '');
    const meant = places.has(key) ? undefined : (nearKey(key, known) ?? looselyMeant(key, absent));
    const value = holder[key];
    if (meant) problems[at] = `Is not a field here. Did you mean ${meant}?`;
    else if (place) problems[at] = `Belongs at ${place.includes('.') ? place : 'the top level'}`;
    else if (isRecord(value))
      // A wrapper, such as `{ options: { scheduledAt } }`.
      for (const [inner, innerPlace] of places)
        if (inner in value && !isGiven(input, innerPlace))
          problems[at] ??= `Is not a field here. Its ${inner} belongs at ${innerPlace}`;
  }
  return problems;
}

/** The keys of a query that the body should have had. */
export function keysOfBody(shape: Shape, body: unknown, query: object): FieldProblems {
  const missing = [...(shape.keys?.keys() ?? [])].filter((key) => !isGiven(body, key));
  const misplaced = Object.keys(query)
    .slice(0, MAX_JUDGED)
    .filter((key) => nearKey(key, missing));
  return Object.fromEntries(misplaced.map((key) => [key, 'Belongs in the body, not the query']));
}
