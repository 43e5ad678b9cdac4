import type { Reply } from '../http.ts';
import { collection, composite } from './composite.ts';
import { describe, recordTypePicklists } from './describe.ts';
import { attempt, notFound, SalesforceError } from './errors.ts';
import type { Org } from './org.ts';
import { projection, Queries } from './query.ts';
import { parseBody, recordBody, type RestRequest } from './request.ts';

function sobjects(org: Org, { method, path, query, body, ifUnmodifiedSince, writer }: RestRequest): Reply {
  const [, object = '', id, ...rest] = path;
  const type = attempt(() => org.type(object));
  if (type instanceof SalesforceError || rest.length > 0) throw notFound();
  if (method === 'POST' && !id) {
    const { Id } = org.create(type.name, parseBody(recordBody, body), writer);
    return { status: 201, body: { id: Id, success: true, errors: [] } };
  }
  if (method === 'GET' && id === 'describe') return { status: 200, body: describe(org, type) };

  const record = org.get(type.name, id ?? '');
  if (method === 'GET') {
    const names = new Set(['id', ...(query.get('fields')?.toLowerCase().split(',') ?? type.fields.keys())]);
    return {
      status: 200,
      body: projection(
        org,
        type,
        [...names].map((name) => name.trim().split('.')),
      )(record),
    };
  }
  if (method !== 'PATCH')
    throw new SalesforceError('METHOD_NOT_ALLOWED', `HTTP Method '${method}' not allowed.`, [], 405);
  if (ifUnmodifiedSince && Date.parse(String(record.LastModifiedDate)) > Date.parse(ifUnmodifiedSince))
    throw new SalesforceError(
      'PRECONDITION_FAILED',
      `The record has been modified since ${ifUnmodifiedSince}`,
      [],
      412,
    );
  org.update(type.name, record.Id, parseBody(recordBody, body), writer);
  return { status: 204 };
}

/** The resources under `/services/data/<version>/`. A refusal is thrown as a SalesforceError. */
export function createRestApi(org: Org): (request: RestRequest) => Reply {
  const queries = new Queries(org);

  function single(request: RestRequest): Reply {
    const { method, path, query } = request;
    const [resource, second] = path;
    if (resource === 'sobjects') return sobjects(org, request);
    if (method === 'GET' && ['query', 'queryAll', 'tooling/query'].includes(path.join('/')))
      return { status: 200, body: queries.run(query.get('q') ?? '', resource === 'queryAll') };
    if (method === 'GET' && resource === 'query' && second)
      return { status: 200, body: queries.more(second) };
    if (method === 'GET' && resource === 'ui-api' && path[3] === 'picklist-values')
      return { status: 200, body: recordTypePicklists(org, org.type(path[2] ?? ''), path[4] ?? '') };
    if (path.join('/') === 'composite/sobjects' && ['POST', 'PATCH'].includes(method))
      return collection(org, request);
    throw notFound();
  }

  return (request) =>
    request.method === 'POST' && request.path.join('/') === 'composite'
      ? composite(org, request, single)
      : single(request);
}
