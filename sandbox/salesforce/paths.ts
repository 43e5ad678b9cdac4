import { SalesforceError } from './errors.ts';
import type { Field, Value } from './field-types.ts';
import type { Org } from './org.ts';
import { fieldOf, type ObjectType, type SObject } from './schema.ts';

export interface Parent {
  /** The relationship's name, such as `Account`. */
  name: string;
  type: ObjectType;
  of: (record: SObject) => SObject | undefined;
}

export function parentOf(org: Org, type: ObjectType, relationship: string): Parent {
  const field = type.fields.get(`${relationship.toLowerCase()}id`);
  const object = field?.referenceTo;
  if (!object)
    throw new SalesforceError(
      'INVALID_FIELD',
      `Didn't understand relationship '${relationship}' in field path.`,
    );
  return {
    name: field.name.slice(0, -2),
    type: org.type(object),
    of: (record) => org.find(object, record[field.name]),
  };
}

/** Resolves a name such as `Status` or `Account.PersonEmail`. */
export function fieldPath(
  org: Org,
  type: ObjectType,
  path: string,
): { field: Field; read: (record: SObject) => Value } {
  const [first = '', ...rest] = path.split('.');
  if (rest.length === 0) {
    const field = fieldOf(type, first);
    return { field, read: (record) => record[field.name] ?? null };
  }
  const parent = parentOf(org, type, first);
  const { field, read } = fieldPath(org, parent.type, rest.join('.'));
  return {
    field,
    read(record) {
      const found = parent.of(record);
      return found ? read(found) : null;
    },
  };
}
