import { z } from 'zod';
import type { Reply } from '../http.ts';
import { attempt, replyOf, SalesforceError } from './errors.ts';
import type { Org } from './org.ts';
import {
  allowsDuplicates,
  collectionBody,
  compositeBody,
  locate,
  parseBody,
  type RestRequest,
} from './request.ts';

const halted = (
  detail = 'The transaction was rolled back since another operation in the same transaction failed.',
): SalesforceError => new SalesforceError('PROCESSING_HALTED', detail);

const failedRow = ({ code, detail, fields }: SalesforceError): object => ({
  success: false,
  errors: [{ statusCode: code, message: detail, fields }],
});

/** Creates or updates up to 200 records. */
export function collection(org: Org, { method, body, writer }: RestRequest): Reply {
  const { allOrNone, records } = parseBody(collectionBody, body);
  const save = ({ attributes: { type }, ...values }: (typeof records)[number]): string => {
    if (method === 'POST') return org.create(type, values, writer).Id;
    const { Id, id = Id, ...changes } = values;
    if (typeof id !== 'string')
      throw new SalesforceError('MISSING_ARGUMENT', 'Id not specified in an update call');
    return org.update(type, id, changes, writer).Id;
  };
  let results: (string | SalesforceError)[] = [];
  const rollback = attempt(() =>
    org.store.transaction(() => {
      results = records.map((record) => attempt(() => save(record)));
      if (allOrNone && results.some((result) => result instanceof SalesforceError))
        throw new SalesforceError(
          'ALL_OR_NONE_OPERATION_ROLLED_BACK',
          'Record rolled back because not all records were valid',
        );
    }),
  );
  const rows = results.map((result) => {
    if (result instanceof SalesforceError) return failedRow(result);
    return rollback instanceof SalesforceError
      ? failedRow(rollback)
      : { id: result, success: true, errors: [] };
  });
  return { status: 200, body: rows };
}

const hasFailedRow = (body: unknown): boolean =>
  z
    .array(z.object({ success: z.boolean() }))
    .safeParse(body)
    .data?.some(({ success }) => !success) ?? false;

/** Replaces each `@{ref.id}`, in whichever string it stands, with what the earlier part returned. */
function resolve(value: unknown, earlier: Record<string, unknown>): unknown {
  if (Array.isArray(value)) return value.map((item) => resolve(item, earlier));
  if (typeof value === 'object' && value !== null)
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, resolve(item, earlier)]));
  if (typeof value !== 'string') return value;
  return value.replace(/@\{([\w.[\]]+)\}/g, (_reference, path: string) => {
    const found = (path.match(/\w+/g) ?? []).reduce<unknown>(
      (from, key) => (typeof from === 'object' && from !== null ? Reflect.get(from, key) : undefined),
      earlier,
    );
    if (typeof found === 'string' || typeof found === 'number') return String(found);
    throw halted(`Invalid reference specified. No value for ${path} found.`);
  });
}

/** Runs the parts in order. The reply is 200 even when they fail. */
export function composite(
  org: Org,
  { body, writer }: RestRequest,
  handle: (part: RestRequest) => Reply,
): Reply {
  const { allOrNone, compositeRequest } = parseBody(compositeBody, body);
  const partHeaders = compositeRequest.flatMap(({ httpHeaders = {} }) => Object.keys(httpHeaders));
  const inherited = partHeaders.find((name) => /^(accept|authorization|content-type)$/i.test(name));
  if (inherited) throw new SalesforceError('INVALID_HEADER_TYPE', `A subrequest cannot set ${inherited}`);
  const earlier: Record<string, unknown> = {};
  const replies: Reply[] = [];
  const rollback = attempt(() =>
    org.store.transaction(() => {
      for (const { method, url, referenceId, body: sent, httpHeaders } of compositeRequest) {
        const reply = replyOf(() =>
          handle({
            method,
            ...locate(String(resolve(url, earlier))),
            body: resolve(sent, earlier),
            ifUnmodifiedSince: httpHeaders?.['If-Unmodified-Since'],
            // The outer request's header is not known to reach a part.
            writer: {
              ...writer,
              allowsDuplicates: allowsDuplicates(httpHeaders?.['Sforce-Duplicate-Rule-Header']),
            },
          }),
        );
        replies.push(reply);
        if (allOrNone && (reply.status >= 400 || hasFailedRow(reply.body))) throw halted();
        earlier[referenceId] = reply.body;
      }
    }),
  );
  const compositeResponse = compositeRequest.map(({ referenceId }, index) => {
    const isBystander = rollback instanceof SalesforceError && index !== replies.length - 1;
    const reply = (isBystander ? undefined : replies[index]) ?? halted().reply;
    return { body: reply.body ?? null, httpHeaders: {}, httpStatusCode: reply.status, referenceId };
  });
  return { status: 200, body: { compositeResponse } };
}
