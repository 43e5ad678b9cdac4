// Reads an org's own names for Kaitsu's fields.
import { z } from 'zod';
import { didYouMean, nearMiss } from '../../domain/input/near-miss.ts';
import { DEFAULT_FIELDS, isOptionalField, type FieldMap, type ObjectName } from './fields.ts';

const fieldName = z
  .string()
  .trim()
  .regex(/^[A-Za-z]\w*$/, "must be given a field's API name, such as Own_Name__c");

const OBJECTS = Object.keys(DEFAULT_FIELDS) as ObjectName[];

/** Salesforce ignores case in the names of objects and fields. */
const isSameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export const objectNamed = (name: string): ObjectName | undefined =>
  OBJECTS.find((object) => isSameName(object, name));

/** What may have been meant by `Object.Field`, among these fields of each object. */
export function meantField(
  objectName: string,
  name: string,
  namesOf: (object: ObjectName) => string[],
): string {
  const on = (object: ObjectName): string[] => {
    const meant = nearMiss(name, namesOf(object));
    return meant ? [`${object}.${meant}`] : [];
  };
  const object = nearMiss(objectName, OBJECTS) as ObjectName | undefined;
  return didYouMean([...(object ? [object] : []), ...OBJECTS].flatMap(on)[0]);
}

/** Two fields with one name would overwrite each other, and Salesforce refuses a query that repeats one. */
function sharedNames(object: ObjectName, own: Record<string, string>): string[] {
  const shipped: Record<string, string> = DEFAULT_FIELDS[object];
  const fields = Object.entries(own).filter(
    ([key, name]) => !isOptionalField(object, key) || name !== shipped[key],
  );
  return fields.flatMap(([key, name], index) =>
    fields
      .slice(0, index)
      .filter(([, other]) => isSameName(name, other))
      .map(
        ([otherKey]) =>
          `${object}.${shipped[otherKey]} and ${object}.${shipped[key]} would both be ${name}. Give each a field of its own`,
      ),
  );
}

/** An org's own names over the defaults: `{ "Order": { "EID__c": "eSIM_EID__c" } }`. */
export const fieldMap = z
  .record(z.string(), z.record(z.string(), fieldName))
  .transform((overrides, context): FieldMap => {
    const map: FieldMap = structuredClone(DEFAULT_FIELDS);
    const renamed = new Set<string>();
    for (const [objectName, names] of Object.entries(overrides)) {
      const object = objectNamed(objectName);
      const shipped = Object.entries<string>(object ? DEFAULT_FIELDS[object] : {});
      for (const [name, ownName] of Object.entries(names)) {
        const [key] = shipped.find(([, each]) => isSameName(each, name)) ?? [];
        if (!object || !key) {
          const meant = shipped.some(([, each]) => isSameName(each, ownName))
            ? ". Kaitsu's name goes first, and the org's second"
            : meantField(objectName, name, (each) => Object.values<string>(DEFAULT_FIELDS[each]));
          context.addIssue(`${objectName}.${name} is not a field that Kaitsu uses${meant}`);
        } else if (renamed.has(`${object}.${key}`)) context.addIssue(`${object}.${name} is given twice`);
        else {
          renamed.add(`${object}.${key}`);
          map[object][key] = ownName;
        }
      }
    }
    for (const problem of OBJECTS.flatMap((object) => sharedNames(object, map[object])))
      context.addIssue(problem);
    return map;
  });
