// The names by which faults and the call log know Salesforce's calls.
import { collectionBody, compositeBody, locate, type RestRequest } from './request.ts';
import { OBJECT_TYPES } from './schema.ts';

type Described = Pick<RestRequest, 'method' | 'path' | 'query' | 'body'>;

// `create Order` and `create Account` are left out so that, as substrings, they cover their composites.
export const SALESFORCE_OPERATIONS = [
  'token',
  ...OBJECT_TYPES.map(({ name }) => `query ${name}`),
  'queryAll Account',
  'describe',
  'create Case',
  'create CaseComment',
  'create ContentVersion',
  'update Account',
  'update Order',
  'composite create Account',
  'composite create Order',
  'composite update Order',
];

const VERBS: Partial<Record<string, string>> = { GET: 'read', POST: 'create', PATCH: 'update' };

/** The object after the FROM that is in no subquery. */
const queriedObject = (soql: string): string =>
  /\bFROM\s+(\w+)/i.exec(soql.replace(/\([^()]*\)/g, ''))?.[1] ?? '';

/** A composite is named after the first single record that it writes. */
function mainPart(body: unknown): Described | undefined {
  const parts = (compositeBody.safeParse(body).data?.compositeRequest ?? []).map((part): Described => ({
    method: part.method,
    body: part.body,
    ...locate(part.url),
  }));
  const writes = parts.filter(({ method }) => method !== 'GET');
  return writes.find(({ path }) => path[0] === 'sobjects') ?? writes[0] ?? parts[0];
}

export function operationOf({ method, path, query, body }: Described): string {
  const [resource = '', second, third] = path;
  const verb = VERBS[method] ?? method.toLowerCase();
  if (resource === 'query') return `query ${second ? 'more' : queriedObject(query.get('q') ?? '')}`;
  if (resource === 'queryAll') return `queryAll ${queriedObject(query.get('q') ?? '')}`;
  if (resource === 'sobjects') return `${third === 'describe' ? third : verb} ${second ?? ''}`;
  if (resource !== 'composite') return `${verb} ${resource}`;
  if (second) return `${verb} ${collectionBody.safeParse(body).data?.records[0]?.attributes.type ?? second}`;
  const main = mainPart(body);
  return main ? `composite ${operationOf(main)}` : 'composite';
}
