import { Connection } from 'jsforce/lib/core.js';
import { z } from 'zod';
import { Call, type ProviderError } from '../call.ts';
import { requestIdHeader } from '../request-id.ts';
import { KeptValue } from '../kept-value.ts';
import { describeReply, type Description } from './description.ts';
import { hasCode, isOverDailyQuota, sortErrors, sortThrown, wireErrors } from './errors.ts';
import type { ObjectName } from './fields.ts';
import { OrgFit } from './org-fit.ts';
import { Quota } from './quota.ts';
import { readToll } from './read-toll.ts';
import { signIn, type SalesforceSettings, type Session } from './session.ts';
import { Soql, type Values, type View, type Where } from './soql.ts';
import { isSameWord } from './values.ts';

export const API_ROOT = '/services/data/v66.0';
/** Shows in the `changeOrigin` of the change events that our own writes cause. */
export const CLIENT_NAME = 'kaitsu';

interface Request {
  method: 'GET' | 'POST' | 'PATCH';
  url: string;
  body?: unknown;
  headers?: Record<string, string>;
  /** What the body carries that an error must not repeat. */
  secrets?: string[];
}

/** One part of a composite call. A later part can use `@{<referenceId>.id}`. */
export interface Part extends Omit<Request, 'headers' | 'secrets'> {
  referenceId: string;
}

/** A duplicate rule that only warns matches loosely, and must not block a customer. */
const PASS_DUPLICATE_WARNINGS = { 'Sforce-Duplicate-Rule-Header': 'allowSave=true' };
/** An update would otherwise run the assignment rules again, and could take a record from its owner. */
const KEEP_OWNER = { 'Sforce-Auto-Assign': 'FALSE' };

const HEADERS = {
  'Content-Type': 'application/json',
  'Sforce-Call-Options': `client=${CLIENT_NAME}`,
  ...PASS_DUPLICATE_WARNINGS,
};

const PROBE: Request = {
  method: 'GET',
  url: `${API_ROOT}/query?q=${encodeURIComponent('SELECT Id FROM RecordType LIMIT 1')}`,
};

const page = z.object({
  done: z.boolean(),
  records: z.array(z.unknown()),
  nextRecordsUrl: z.string().startsWith('/').optional(),
});
const saved = z.object({ id: z.string(), success: z.literal(true) });
/** jsforce gives this for a 204 alone: an empty 200 or 302 from a proxy is not a saved record. */
const noContent = z.undefined();
const compositeReply = z.object({
  compositeResponse: z.array(z.object({ httpStatusCode: z.number(), body: z.unknown() })).min(1),
});
const collectionRows = z.array(z.object({ errors: wireErrors }));

export class SalesforceApi {
  readonly soql: Soql;
  readonly session: KeptValue<Session>;
  readonly quota: Quota;
  private readonly fit = new OrgFit((object) => this.fetchDescription(object));

  constructor(readonly settings: SalesforceSettings) {
    this.soql = new Soql(settings.fields, settings.values);
    this.quota = new Quota(() => this.sendSignedIn('probe', PROBE, () => undefined), settings.quota);
    this.session = new KeptValue(() => signIn(settings));
  }

  /** Every matching record, from every page, oldest first. `queryAll` also looks in the Recycle Bin. */
  async select<T, O extends ObjectName>(
    from: View<T, O>,
    where: Where<O>,
    resource: 'query' | 'queryAll' = 'query',
  ): Promise<T[]> {
    await readToll.getStore()?.();
    return this.fit.read(from, (fitted) => this.query(from, this.soql.select(fitted, where), resource));
  }

  describe(object: ObjectName): Promise<Description> {
    return this.fit.describe(object);
  }

  fitting<T>(object: ObjectName, write: (described: Description) => Promise<T>): Promise<T> {
    return this.fit.write(object, write);
  }

  create<O extends ObjectName>(object: O, values: Values<O>, secrets?: string[]): Promise<string> {
    return this.request(
      `create ${object}`,
      { ...this.creation(object, values), secrets },
      (call, reply) => call.parse(saved, reply).id,
    );
  }

  async update<O extends ObjectName>(
    object: O,
    id: string,
    values: Values<O>,
    headers?: Record<string, string>,
  ): Promise<void> {
    const request = {
      ...this.change(object, id, values),
      headers: { ...KEEP_OWNER, ...headers },
    };
    await this.request(`update ${object}`, request, (call, reply) => call.parse(noContent, reply));
  }

  /** Changes up to 200 records in one call, each by itself. Gives each one's refusal, if it has one. */
  updateEach<O extends ObjectName>(object: O, rows: Values<O>[]): Promise<(ProviderError | undefined)[]> {
    const request = { ...this.collection('PATCH', object, rows, false), headers: KEEP_OWNER };
    return this.request(`update ${object}`, request, (call, reply) =>
      call
        .parse(collectionRows.length(rows.length), reply)
        .map(({ errors }) => (errors.length > 0 ? sortErrors(call, errors) : undefined)),
    );
  }

  /** Several requests in one transaction, which counts as one call against the org's quota. */
  allOrNone<T>(operation: string, parts: Part[], bodies: z.ZodType<T>): Promise<T> {
    // The outer request's headers are not known to reach its parts.
    const compositeRequest = parts.map((part) =>
      part.method === 'GET'
        ? part
        : {
            ...part,
            httpHeaders: { ...PASS_DUPLICATE_WARNINGS, ...(part.method === 'PATCH' && KEEP_OWNER) },
          },
    );
    const body = { allOrNone: true, collateSubrequests: false, compositeRequest };
    return this.request(operation, { method: 'POST', url: `${API_ROOT}/composite`, body }, (call, reply) => {
      // A composite answers 200 even when it fails, and so does a collection inside it.
      const results = call.parse(compositeReply, reply).compositeResponse;
      const errors = results.flatMap((result) =>
        result.httpStatusCode >= 300
          ? call.parse(wireErrors.min(1), result.body)
          : (collectionRows.safeParse(result.body).data ?? []).flatMap((row) => row.errors),
      );
      if (errors.length > 0) throw sortErrors(call, errors);
      return call.parse(
        bodies,
        results.map((result) => result.body),
      );
    });
  }

  creation<O extends ObjectName>(object: O, values: Values<O>): Omit<Part, 'referenceId'> {
    return { method: 'POST', url: `${API_ROOT}/sobjects/${object}`, body: this.soql.toWire(object, values) };
  }

  change<O extends ObjectName>(object: O, id: string, values: Values<O>): Omit<Part, 'referenceId'> {
    const url = `${API_ROOT}/sobjects/${object}/${encodeURIComponent(id)}`;
    return { method: 'PATCH', url, body: this.soql.toWire(object, values) };
  }

  /** Creates or changes up to 200 records as one part. */
  collection<O extends ObjectName>(
    method: 'POST' | 'PATCH',
    object: O,
    rows: Values<O>[],
    allOrNone = true,
  ): Omit<Part, 'referenceId'> {
    const records = rows.map((row) => ({ attributes: { type: object }, ...this.soql.toWire(object, row) }));
    return { method, url: `${API_ROOT}/composite/sobjects`, body: { allOrNone, records } };
  }

  /** Sends one request, if the org's quota allows. */
  async request<T>(operation: string, request: Request, read: (call: Call, reply: unknown) => T): Promise<T> {
    await this.quota.admit();
    return this.sendSignedIn(operation, request, read);
  }

  private async query<T>(from: View<T>, soql: string, resource: string): Promise<T[]> {
    const all: T[] = [];
    let url: string | undefined = `${API_ROOT}/${resource}?q=${encodeURIComponent(soql)}`;
    while (url) {
      url = await this.request(
        `${resource} ${from.object}`,
        { method: 'GET', url },
        (call, reply): string | undefined => {
          const { done, records, nextRecordsUrl } = call.parse(page, reply);
          if (!done && !nextRecordsUrl) throw call.unanswered('the list ended early');
          all.push(...records.map((record) => call.parse(from.schema, this.soql.fromWire(from, record))));
          return nextRecordsUrl;
        },
      );
    }
    return all;
  }

  private fetchDescription(object: ObjectName): Promise<Description> {
    const request: Request = { method: 'GET', url: `${API_ROOT}/sobjects/${object}/describe` };
    return this.request(`describe ${object}`, request, (call, reply) => {
      const described = call.parse(describeReply, reply);
      const field = (key: string) =>
        described.fields.find(({ name }) => isSameWord(name, this.soql.name(object, key)));
      return { ...described, field };
    });
  }

  /** On a lapsed token this signs in again and repeats the request, once. */
  private async sendSignedIn<T>(
    operation: string,
    request: Request,
    read: (call: Call, reply: unknown) => T,
  ): Promise<T> {
    const session = await this.session.get();
    try {
      return await this.send(session, operation, request, read);
    } catch (error) {
      if (!hasCode(error, 'INVALID_SESSION_ID')) throw error;
      this.session.discard(session);
      return this.send(await this.session.get(), operation, request, read);
    }
  }

  private send<T>(
    session: Session,
    operation: string,
    request: Request,
    read: (call: Call, reply: unknown) => T,
  ): Promise<T> {
    const { timeoutMs } = this.settings;
    const { accessToken, instanceUrl } = session;
    const { method, url, body } = request;
    const secrets = [accessToken, ...(request.secrets ?? [])];
    const call = new Call({
      provider: 'Salesforce',
      operation,
      writes: method !== 'GET',
      timeoutMs,
      secrets,
    });
    const headers = { ...HEADERS, ...requestIdHeader(), ...request.headers };
    // Temporal owns retries. jsforce's timer stops at the headers, so the call's own deadline covers the body.
    const options = {
      retry: { methods: [] },
      timeout: timeoutMs + 100,
      followRedirect: false,
      httpProxy: '',
    };
    return call.run(async () => {
      const connection = new Connection({ accessToken, instanceUrl });
      const reply = await connection
        .request({ method, url, headers, body: JSON.stringify(body) }, options)
        .catch((error: unknown) => {
          const sorted = sortThrown(call, error);
          const { apiUsage } = connection.limitInfo;
          if (apiUsage || isOverDailyQuota(sorted)) this.quota.record(apiUsage, isOverDailyQuota(sorted));
          throw sorted;
        });
      this.quota.record(connection.limitInfo.apiUsage, false);
      return read(call, reply);
    });
  }
}
