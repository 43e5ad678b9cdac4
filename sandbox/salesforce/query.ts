import { parseQuery, type Query, type QueryBase, type Subquery } from '@jetstreamapp/soql-parser-js';
import { malformedQuery, SalesforceError } from './errors.ts';
import { checkLinkQuery } from './files.ts';
import { makeId } from './ids.ts';
import type { Org } from './org.ts';
import { fieldPath, parentOf } from './paths.ts';
import { CHILD_RELATIONSHIPS, fieldOf, type ObjectType, type SObject } from './schema.ts';
import { SETUP_RECORDS } from './setup-records.ts';
import { comparable, compileWhere } from './where.ts';

export const API_ROOT = '/services/data/v66.0';
/** The smallest that Salesforce uses, so that a client that reads only one page is soon found out. */
const PAGE_SIZE = 200;
const CURSORS_KEPT = 200;

type Column = [name: string, read: (record: SObject) => unknown];
type Projection = (record: SObject) => Record<string, unknown>;

interface Cursor {
  rows: SObject[];
  project: Projection;
}

export interface Page {
  totalSize: number;
  done: boolean;
  nextRecordsUrl?: string;
  records: unknown[];
}

/** Shapes a record for the wire. Each path is a field's name, after those of the parents that lead to it. */
export function projection(
  org: Org,
  type: ObjectType,
  paths: string[][],
  children: Column[] = [],
): Projection {
  const columns: Column[] = [];
  const byParent = new Map<string, string[][]>();
  for (const [first = '', ...rest] of paths) {
    if (rest.length > 0) {
      byParent.set(first.toLowerCase(), [...(byParent.get(first.toLowerCase()) ?? []), rest]);
      continue;
    }
    const { name } = fieldOf(type, first);
    if (columns.some(([taken]) => taken === name))
      throw new SalesforceError('INVALID_FIELD', `duplicate field selected: ${name}`);
    columns.push([name, (record) => record[name] ?? null]);
  }
  for (const [relationship, parentPaths] of byParent) {
    const parent = parentOf(org, type, relationship);
    const project = projection(org, parent.type, parentPaths);
    columns.push([
      parent.name,
      (record) => {
        const found = parent.of(record);
        return found ? project(found) : null;
      },
    ]);
  }
  columns.push(...children);
  return (record) => {
    const attributes = { type: type.name, url: `${API_ROOT}/sobjects/${type.name}/${record.Id}` };
    const wire: Record<string, unknown> = { attributes };
    for (const [name, read] of columns) wire[name] = read(record);
    return wire;
  };
}

function ordering(
  org: Org,
  type: ObjectType,
  { orderBy = [] }: QueryBase,
): (a: SObject, b: SObject) => number {
  const keys = [orderBy].flat().map((clause) => {
    if (!('field' in clause)) throw malformedQuery('The sandbox sorts only by fields');
    const direction = clause.order?.toUpperCase() === 'DESC' ? -1 : 1;
    return {
      ...fieldPath(org, type, clause.field),
      direction,
      nulls: clause.nulls?.toUpperCase() === 'LAST' ? 1 : -1,
    };
  });
  return (a, b) => {
    for (const { field, read, direction, nulls } of keys) {
      const [left, right] = [comparable(field, read(a)), comparable(field, read(b))];
      if (left === right) continue;
      if (left === null || right === null) return left === null ? nulls : -nulls;
      return left < right ? -direction : direction;
    }
    return 0;
  };
}

function childColumn(org: Org, parent: ObjectType, subquery: Subquery): Column {
  const relationship = CHILD_RELATIONSHIPS.get(`${parent.name}.${subquery.relationshipName}`.toLowerCase());
  if (!relationship)
    throw new SalesforceError(
      'INVALID_TYPE',
      `Didn't understand relationship '${subquery.relationshipName}'`,
    );
  const run = compile(org, org.type(relationship.object), subquery);
  return [
    relationship.name,
    ({ Id }) => {
      const { rows, project } = run(org.table(relationship.object).find(relationship.field, Id));
      return rows.length > 0 ? { totalSize: rows.length, done: true, records: rows.map(project) } : null;
    },
  ];
}

/** Checks every name at once, so that a wrong one is refused even when no record matches. */
function compile(
  org: Org,
  type: ObjectType,
  query: QueryBase,
  withDeleted = false,
): (among?: SObject[]) => Cursor {
  const paths: string[][] = [];
  const children: Column[] = [];
  for (const field of query.fields ?? []) {
    if (field.type === 'Field') paths.push([field.field]);
    else if (field.type === 'FieldRelationship') paths.push([...field.relationships, field.field]);
    else if (field.type === 'FieldSubquery') children.push(childColumn(org, type, field.subquery));
    else throw malformedQuery('The sandbox selects only fields and child records');
  }
  const project = projection(org, type, paths, children);
  const { matches, candidates } = compileWhere(org, type, query.where);
  const order = ordering(org, type, query);
  const { offset = 0, limit = Infinity } = query;
  return (among) => {
    const rows: SObject[] = [];
    for (const record of among ??
      SETUP_RECORDS[type.name]?.(org) ??
      candidates?.() ??
      org.table(type.name).values())
      if ((withDeleted || !record.IsDeleted) && matches(record)) rows.push(record);
    return { rows: rows.sort(order).slice(offset, offset + limit), project };
  };
}

function parse(soql: string): Query {
  try {
    return parseQuery(soql);
  } catch (error) {
    throw malformedQuery(error instanceof Error ? error.message.slice(0, 500) : 'unexpected token');
  }
}

/** Runs SOQL, and keeps the cursors of results that fill more than a page. */
export class Queries {
  private readonly cursors = new Map<string, Cursor>();
  private opened = 0;

  constructor(private readonly org: Org) {}

  run(soql: string, withDeleted: boolean): Page {
    const query = parse(soql);
    checkLinkQuery(query);
    const cursor = compile(this.org, this.org.type(query.sObject ?? ''), query, withDeleted)();
    if (cursor.rows.length <= PAGE_SIZE) return page(cursor, '', 0);
    const id = makeId('01g', ++this.opened);
    this.cursors.set(id, cursor).delete(makeId('01g', this.opened - CURSORS_KEPT));
    return page(cursor, id, 0);
  }

  more(locator: string): Page {
    const [, id = '', start] = /^(\w+)-(\d+)$/.exec(locator) ?? [];
    const cursor = this.cursors.get(id);
    if (!cursor) throw new SalesforceError('INVALID_QUERY_LOCATOR', 'invalid query locator');
    return page(cursor, id, Number(start));
  }
}

function page({ rows, project }: Cursor, id: string, start: number): Page {
  const end = start + PAGE_SIZE;
  const done = end >= rows.length;
  const nextRecordsUrl = done ? undefined : `${API_ROOT}/query/${id}-${end}`;
  return { totalSize: rows.length, done, nextRecordsUrl, records: rows.slice(start, end).map(project) };
}
