import type { z } from 'zod';
import { isOptionalField, type FieldMap, type FieldOf, type ObjectName } from './fields.ts';
import { Words, wordsByField, type ValueMap } from './values.ts';

type Literal = string | number | boolean | Date | null;
/** A value to equal, a list to be in, or a comparison. Never undefined, which would match everything. */
type Condition = Literal | [Literal, ...Literal[]] | { is: '>' | '>=' | '<' | '!='; value: Literal };

export type Where<O extends ObjectName> = Partial<Record<FieldOf<O>, Condition>>;
export type Values<O extends ObjectName> = Partial<Record<FieldOf<O>, Exclude<Literal, Date>>>;

interface Relation {
  /** The relationship's name in SOQL. */
  name: string;
  view: View<unknown>;
  many?: true;
}

/** The fields to select from an object, and how they become a domain value. */
export interface View<T, O extends ObjectName = ObjectName> {
  /** Reads only so many records, in the order of their ids. */
  limit?: number;
  object: O;
  fields: string[];
  relations: Record<string, Relation>;
  schema: z.ZodType<T>;
}

/** Selects the keys of `shape`. A key is a field of the map, or one of `relations`. */
export function view<O extends ObjectName, Shape extends z.ZodObject, T>(
  object: O,
  shape: Shape,
  toDomain: (record: z.output<Shape>) => T,
  relations: Record<string, Relation> = {},
): View<T, O> {
  const fields = Object.keys(shape.shape).filter((key) => !(key in relations));
  return { object, fields, relations, schema: shape.transform(toDomain) };
}

/** The view without the fields that fail `keep`, in its relations too. */
export function narrowed<T, O extends ObjectName>(
  from: View<T, O>,
  keep: (object: ObjectName, field: string) => boolean,
): View<T, O> {
  const relations = Object.entries(from.relations).map(([key, relation]): [string, Relation] => [
    key,
    { ...relation, view: narrowed(relation.view, keep) },
  ]);
  const fields = from.fields.filter((field) => keep(from.object, field));
  return { ...from, fields, relations: Object.fromEntries(relations) };
}

/** The objects of which a view selects an optional field. */
export const objectsWithOptionalFields = ({ object, fields, relations }: View<unknown>): ObjectName[] => [
  ...(fields.some((field) => isOptionalField(object, field)) ? [object] : []),
  ...Object.values(relations).flatMap((relation) => objectsWithOptionalFields(relation.view)),
];

const ESCAPES: Record<string, string> = { '\n': 'n', '\r': 'r', '\t': 't', '\b': 'b', '\f': 'f' };

export function literal(value: Literal): string {
  if (value instanceof Date) return value.toISOString().replace(/\.\d+Z$/, 'Z');
  if (typeof value !== 'string') return String(value);
  return `'${value.replace(/[\\'"\n\r\t\b\f]/g, (character) => `\\${ESCAPES[character] ?? character}`)}'`;
}

function comparison(condition: Condition | undefined, words: Words): string {
  if (condition === undefined) throw new TypeError('A SOQL condition has no value');
  const { is, value } =
    typeof condition === 'object' && condition !== null && 'is' in condition
      ? condition
      : { is: '=', value: condition };
  const wanted = [value]
    .flat()
    .flatMap((each): Literal[] => (typeof each === 'string' ? words.theirs(each) : [each]));
  const listed = wanted.map(literal).join(', ');
  return wanted.length === 1 ? `${is} ${listed}` : `${is === '!=' ? 'NOT IN' : 'IN'} (${listed})`;
}

const SAME_WORDS = new Words({});

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Translates between the code's field names and picklist values, and one org's. All SOQL is built here. */
export class Soql {
  private readonly wordsByField: Map<string, Words>;

  constructor(
    private readonly names: FieldMap,
    values: ValueMap = {},
  ) {
    this.wordsByField = wordsByField(values, names);
  }

  words(object: ObjectName, field: string): Words {
    return this.wordsByField.get(`${object}.${field}`) ?? SAME_WORDS;
  }

  name(object: ObjectName, field: string): string {
    const name = this.names[object][field];
    if (!name) throw new TypeError(`${object}.${field} is not in the field map`);
    return name;
  }

  select<O extends ObjectName>(from: View<unknown, O>, where: Where<O>): string {
    const conditions = Object.entries<Condition | undefined>(where).map(
      ([field, condition]) =>
        `${this.name(from.object, field)} ${comparison(condition, this.words(from.object, field))}`,
    );
    const order = from.limit ? `Id LIMIT ${from.limit}` : 'CreatedDate, Id';
    return `SELECT ${this.columns(from)} FROM ${from.object} WHERE ${conditions.join(' AND ')} ORDER BY ${order}`;
  }

  toWire<O extends ObjectName>(object: O, values: Values<O>): Record<string, unknown> {
    return Object.fromEntries(
      Object.entries(values).map(([field, value]) => [
        this.name(object, field),
        typeof value === 'string' ? this.words(object, field).theirs(value)[0] : value,
      ]),
    );
  }

  fromWire(from: View<unknown>, record: unknown): unknown {
    if (!isRecord(record)) return record;
    // Salesforce answers with a field's own capitals, whatever the query had.
    const byName = new Map(Object.entries(record).map(([name, value]) => [name.toLowerCase(), value]));
    const fields = from.fields.map((field) => {
      const value = byName.get(this.name(from.object, field).toLowerCase());
      if (value === undefined && isOptionalField(from.object, field)) return [field, null];
      return [field, typeof value === 'string' ? this.words(from.object, field).ours(value) : value];
    });
    const relations = Object.entries(from.relations).map(([key, relation]) => [
      key,
      this.related(relation, record[relation.name]),
    ]);
    return Object.fromEntries([...fields, ...relations]);
  }

  private related({ view: of, many }: Relation, value: unknown): unknown {
    if (!many) return this.fromWire(of, value);
    if (value === null) return [];
    // A cut-off list of children fails validation, so that an order is never billed in part.
    const isWhole = isRecord(value) && value.done === true;
    return isWhole && Array.isArray(value.records)
      ? value.records.map((child) => this.fromWire(of, child))
      : undefined;
  }

  private columns(from: View<unknown>, prefix = ''): string {
    const relations = Object.values(from.relations).map(({ name, view: of, many }) =>
      many ? `(SELECT ${this.columns(of)} FROM ${name} ORDER BY Id)` : this.columns(of, `${prefix}${name}.`),
    );
    return [...from.fields.map((field) => prefix + this.name(from.object, field)), ...relations].join(', ');
  }
}
