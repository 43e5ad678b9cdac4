import { SalesforceError } from './errors.ts';
import { longId } from './ids.ts';

export type Value = string | number | boolean | null;

export interface FieldSpec {
  type:
    | 'id'
    | 'reference'
    | 'string'
    | 'textarea'
    | 'email'
    | 'phone'
    | 'picklist'
    | 'boolean'
    | 'double'
    | 'currency'
    | 'date'
    | 'datetime';
  length?: number;
  required?: true;
  readOnly?: true;
  createOnly?: true;
  /** A unique external id. */
  unique?: true;
  indexed?: true;
  /** The values of a restricted picklist. */
  values?: string[];
  /** The values that an open picklist offers. It takes others too. */
  offered?: string[];
  referenceTo?: string;
  initial?: Value;
  autoNumber?: (serial: number) => string;
}

export interface Field extends FieldSpec {
  name: string;
}

export const text = (length: number): FieldSpec => ({ type: 'string', length });
export const textArea = (length: number): FieldSpec => ({ type: 'textarea', length });
export const picklist = (...values: string[]): FieldSpec => ({ type: 'picklist', length: 255, values });
export const openPicklist: FieldSpec = { type: 'picklist', length: 255 };
export const offering = (...offered: string[]): FieldSpec => ({ ...openPicklist, offered });
export const email: FieldSpec = { type: 'email', length: 80, indexed: true };
export const phone: FieldSpec = { type: 'phone', length: 40 };
export const checkbox: FieldSpec = { type: 'boolean', initial: false };
export const number: FieldSpec = { type: 'double' };
export const currency: FieldSpec = { type: 'currency' };
export const date: FieldSpec = { type: 'date' };
export const dateTime: FieldSpec = { type: 'datetime' };
export const lookup = (referenceTo: string): FieldSpec => ({
  type: 'reference',
  length: 18,
  referenceTo,
  indexed: true,
});
export const required = (spec: FieldSpec): FieldSpec => ({ ...spec, required: true });
export const readOnly = (spec: FieldSpec): FieldSpec => ({ ...spec, readOnly: true });
export const createOnly = (spec: FieldSpec): FieldSpec => ({ ...spec, createOnly: true });
export const autoNumber = (format: (serial: number) => string): FieldSpec => ({
  ...readOnly(text(30)),
  indexed: true,
  autoNumber: format,
});

export const isId = ({ type }: Field): boolean => type === 'id' || type === 'reference';

/** Salesforce writes its offset with no colon. */
export const formatDateTime = (time: number): string => new Date(time).toISOString().replace('Z', '+0000');

const isDate = (value: string): boolean =>
  /^\d{4}-\d\d-\d\d$/.test(value) &&
  !Number.isNaN(Date.parse(value)) &&
  new Date(value).toISOString().startsWith(value);

const isDateTime = (value: string): boolean =>
  /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)$/.test(value) &&
  !Number.isNaN(Date.parse(value));

const wrongType = ({ name, type }: Field, value: unknown): SalesforceError =>
  new SalesforceError(
    'JSON_PARSER_ERROR',
    `Cannot deserialize instance of ${type} from ${JSON.stringify(value)} for ${name}`,
  );

function storedText({ name, type, length = 0, values }: Field, value: string): string {
  const refuse = (code: string, problem: string): SalesforceError =>
    new SalesforceError(code, `${name}: ${problem}`, [name]);
  if (value.length > length && Array.from(value).length > length)
    throw refuse('STRING_TOO_LONG', `data value too large: ${value.slice(0, 255)} (max length=${length})`);
  if (type === 'email' && !/^[^\s@]+@[^\s@]+\.[^\s@]+$/.test(value))
    throw refuse('INVALID_EMAIL_ADDRESS', `invalid email address: ${value}`);
  if (!values) return type === 'email' ? value.toLowerCase() : value;
  const listed = values.find((known) => known.toLowerCase() === value.toLowerCase());
  if (listed) return listed;
  throw refuse(
    'INVALID_OR_NULL_FOR_RESTRICTED_PICKLIST',
    `bad value for restricted picklist field: ${value}`,
  );
}

/** What Salesforce stores when it is sent this value. It trims text, and keeps empty text as null. */
export function storedValue(field: Field, sent: unknown): Value {
  const isScalar = typeof sent === 'string' || typeof sent === 'number' || typeof sent === 'boolean';
  if (!isScalar && sent !== null) throw wrongType(field, sent);
  const value = isScalar ? String(sent).trim() : '';
  if (value === '') return field.type === 'boolean' ? false : null;
  switch (field.type) {
    case 'boolean':
      if (value === 'true' || value === 'false') return value === 'true';
      throw wrongType(field, sent);
    case 'double':
    case 'currency':
      if (Number.isFinite(Number(value))) return Number(value);
      throw wrongType(field, sent);
    case 'date':
      if (isDate(value)) return value;
      throw wrongType(field, sent);
    case 'datetime':
      if (isDateTime(value)) return formatDateTime(Date.parse(value));
      throw wrongType(field, sent);
    case 'id':
    case 'reference': {
      const id = longId(value);
      if (id) return id;
      throw new SalesforceError('MALFORMED_ID', `${field.name}: id value of incorrect type: ${value}`, [
        field.name,
      ]);
    }
    default:
      return storedText(field, value);
  }
}
