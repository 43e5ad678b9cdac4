import type { ValueCondition, WhereClause } from '@jetstreamapp/soql-parser-js';
import { malformedQuery, SalesforceError } from './errors.ts';
import { formatDateTime, isId, type Field, type Value } from './field-types.ts';
import { longId } from './ids.ts';
import type { Org } from './org.ts';
import { fieldPath } from './paths.ts';
import { OBJECT_TYPES, type ObjectType, type SObject } from './schema.ts';

export interface Filter {
  matches: (record: SObject) => boolean;
  /** The only records that can match, where an index can tell. */
  candidates?: () => SObject[];
}

type Token = '(' | ')' | 'AND' | 'OR' | 'NOT' | Filter;

const ESCAPES: Partial<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  b: '\b',
  f: '\f',
  '"': '"',
  "'": "'",
  '\\': '\\',
};

const unquote = (literal: string): string =>
  literal.slice(1, -1).replace(/\\(u[0-9a-f]{4}|.)/gi, (sequence, code: string) => {
    const character =
      code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : ESCAPES[code.toLowerCase()];
    if (character === undefined)
      throw malformedQuery(`Invalid string literal: illegal character sequence ${sequence}`);
    return character;
  });

/** The form in which values compare: text ignores case, and ids do not. */
export const comparable = (field: Field, value: Value): Value =>
  typeof value === 'string' && !isId(field) ? value.toLowerCase() : value;

function literalValue(field: Field, literal: string): Value {
  const { name, type } = field;
  if (/^null$/i.test(literal)) return type === 'boolean' ? false : null;
  if (type === 'boolean' && /^(true|false)$/i.test(literal)) return /^true$/i.test(literal);
  if ((type === 'double' || type === 'currency') && !Number.isNaN(Number(literal))) return Number(literal);
  if (type === 'date' && /^\d{4}-\d\d-\d\d$/.test(literal)) return literal;
  if (type === 'datetime' && /^[\d-]{10}T/.test(literal) && Date.parse(literal) >= 0)
    return formatDateTime(Date.parse(literal));
  if (field.length === undefined || !literal.startsWith("'"))
    throw new SalesforceError(
      'INVALID_FIELD',
      `value of filter criterion for field '${name}' must be of type ${type}`,
    );
  const text = unquote(literal);
  if (text === '' || !isId(field)) return text || null;
  const id = longId(text);
  if (!id) throw new SalesforceError('INVALID_QUERY_FILTER_OPERATOR', `invalid ID field: ${text}`);
  return id;
}

function comparison(operator: string, wanted: Value[]): (value: Value) => boolean {
  const bound = wanted[0] ?? null;
  switch (operator) {
    case '=':
    case 'IN':
      return (value) => wanted.includes(value);
    case '!=':
    case '<>':
    case 'NOT IN':
      return (value) => !wanted.includes(value);
    case '<':
      return (value) => value !== null && bound !== null && value < bound;
    case '<=':
      return (value) => value !== null && bound !== null && value <= bound;
    case '>':
      return (value) => value !== null && bound !== null && value > bound;
    case '>=':
      return (value) => value !== null && bound !== null && value >= bound;
    default:
      throw malformedQuery(`The sandbox does not support ${operator}`);
  }
}

function condition(org: Org, type: ObjectType, { field: path, operator, value }: ValueCondition): Filter {
  const { field, read } = fieldPath(org, type, path);
  if ((field.length ?? 0) > 255)
    throw new SalesforceError('INVALID_FIELD', `field '${field.name}' can not be filtered in a query call`);
  const wanted = [value].flat().map((literal) => comparable(field, literalValue(field, literal)));
  const holds = comparison(operator.toUpperCase(), wanted);
  const matches = (record: SObject): boolean => holds(comparable(field, read(record)));

  if (!OBJECT_TYPES.some(({ name }) => name === type.name)) return { matches };
  const table = org.table(type.name);
  const isLookUp = /^(=|IN)$/i.test(operator) && !path.includes('.') && !wanted.includes(null);
  if (!isLookUp || !(field.type === 'id' || table.isIndexed(field.name))) return { matches };
  const withKey = (key: string): SObject[] =>
    field.type === 'id' ? [table.get(key) ?? []].flat() : table.find(field.name, key);
  return { matches, candidates: () => [...new Set(wanted)].map(String).flatMap(withKey) };
}

/** The parser gives a flat chain in which each link counts its parentheses. */
function tokenize(org: Org, type: ObjectType, clause: WhereClause): Token[] {
  const { left } = clause;
  const tokens = Array<Token>(left?.openParen ?? 0).fill('(');
  if (left && 'operator' in left) {
    if (!('field' in left && 'value' in left))
      throw malformedQuery('The sandbox supports only fields and literals in WHERE');
    tokens.push(condition(org, type, left), ...Array<Token>(left.closeParen ?? 0).fill(')'));
  }
  if (!('right' in clause)) return tokens;
  return [...tokens, clause.operator.toUpperCase() as Token, ...tokenize(org, type, clause.right)];
}

function operand(tokens: Token[]): Filter {
  const token = tokens.shift();
  if (typeof token === 'object') return token;
  if (token === 'NOT') {
    const { matches } = operand(tokens);
    return { matches: (record) => !matches(record) };
  }
  const inner = token === '(' && expression(tokens);
  if (!inner || tokens.shift() !== ')') throw malformedQuery('unbalanced parentheses');
  return inner;
}

function expression(tokens: Token[]): Filter {
  const parts = [operand(tokens)];
  const joiner = tokens[0];
  while (tokens[0] === 'AND' || tokens[0] === 'OR') {
    // SOQL gives neither precedence over the other.
    if (tokens.shift() !== joiner) throw malformedQuery('AND and OR cannot be mixed without parentheses');
    parts.push(operand(tokens));
  }
  if (joiner === 'OR') return { matches: (record) => parts.some(({ matches }) => matches(record)) };
  return {
    matches: (record) => parts.every(({ matches }) => matches(record)),
    candidates: parts.find(({ candidates }) => candidates)?.candidates,
  };
}

export const compileWhere = (org: Org, type: ObjectType, clause: WhereClause | undefined): Filter =>
  clause ? expression(tokenize(org, type, clause)) : { matches: () => true };
