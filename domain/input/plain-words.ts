import type { z } from 'zod';

const KINDS: Record<string, string> = {
  string: 'text, in quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

function bounded(origin: string, side: 'at least' | 'at most', bound: number | bigint): string {
  if (origin !== 'string' && origin !== 'array') return `Must be ${side} ${bound}`;
  if (side === 'at least' && bound === 1) return 'Must not be empty';
  return `Must have ${side} ${bound} ${origin === 'string' ? 'characters' : 'items'}`;
}

const oneOf = (values: readonly unknown[]): string =>
  `Must be ${values.length > 1 ? 'one of ' : ''}${values.map(String).join(', ')}`;

/** A problem in words fit for a form, for each check that has none of its own. */
export function inPlainWords(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return 'Is required';
  switch (issue.code) {
    case 'invalid_type':
      return `Must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'too_small':
      return issue.inclusive === false
        ? `Must be more than ${issue.minimum}`
        : bounded(issue.origin, 'at least', issue.minimum);
    case 'too_big':
      return bounded(issue.origin, 'at most', issue.maximum);
    case 'invalid_value':
      return oneOf(issue.values);
    case 'invalid_union':
      return 'options' in issue && Array.isArray(issue.options) ? oneOf(issue.options) : 'Is not valid';
    case 'invalid_format':
      return issue.format === 'datetime' ? 'Must be a time such as 2027-01-31T09:00:00Z' : 'Is not valid';
    default:
      return 'Is not valid';
  }
}
