import { z } from 'zod';
import type { FaultKind } from '../../domain/faults.ts';
import { Call, ProviderError } from '../call.ts';
import { postForm } from '../http.ts';
import { KeptValue } from '../kept-value.ts';
import { KEY_LIFETIME_MS, RESULT_CODES } from './unconfirmed.ts';

/** For an ISP that uses Freebit's User Management Service. */
export interface MasterAccount {
  name: string;
  /** With one, an activation makes the master account. Without, it joins it. */
  password?: string;
  relationCode?: string;
}

export interface FreebitSettings {
  url: string;
  oemId: string;
  oemKey: string;
  master?: MasterAccount;
  timeoutMs: number;
}

const SUCCESS = '100';
export const NO_SUCH_ACCOUNT = '210';
const UNSUPPORTED_REQUEST = '356';

const LISTED_CODES = new Map<string, FaultKind>([
  [NO_SUCH_ACCOUNT, 'refused'],
  [UNSUPPORTED_REQUEST, 'refused'],
  [RESULT_CODES.invalidRequest, 'refused'],
  [RESULT_CODES.badCredentials, 'misconfigured'],
  [RESULT_CODES.expiredKey, 'misconfigured'],
  [RESULT_CODES.maintenance, 'passing'],
  [RESULT_CODES.changeRunning, 'passing'],
]);

const envelope = z.object({
  // `400-356` is how the specification writes status 400 with result 356.
  resultCode: z.union([z.string(), z.number()]).transform((code) => String(code).replace(/^\d{3}-/, '')),
  status: z.object({ message: z.string() }).catch({ message: 'no message' }),
});

type Body = Record<string, unknown>;

export class FreebitApi {
  private readonly key = new KeptValue(async () => {
    const { oemId, oemKey } = this.settings;
    return (await this.post('/authOem/', { oemId, oemKey }, z.object({ authKey: z.string() }), false))
      .authKey;
  }, KEY_LIFETIME_MS);

  constructor(readonly settings: FreebitSettings) {}

  /** Call this before claiming a write, so that a crash while signing in leaves no doubt about the write. */
  async signIn(): Promise<void> {
    await this.key.get();
  }

  read<T>(path: string, body: Body, reply: z.ZodType<T>): Promise<T> {
    return this.call(path, body, reply, false);
  }

  write<T>(path: string, body: Body, reply: z.ZodType<T>): Promise<T> {
    return this.call(path, body, reply, true);
  }

  private async call<T>(
    path: string,
    body: Body,
    reply: z.ZodType<T>,
    writes: boolean,
    mayRenew = true,
  ): Promise<T> {
    const authKey = await this.key.get();
    try {
      return await this.post(path, { ...body, authKey }, reply, writes, authKey);
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error;
      // The real code for an expired key may be one of the unlisted ones.
      if (['misconfigured', 'unresolved'].includes(error.fault.kind)) this.key.discard(authKey);
      if (mayRenew && error.reason === RESULT_CODES.expiredKey)
        return this.call(path, body, reply, writes, false);
      throw error;
    }
  }

  private post<T>(
    path: string,
    body: Body,
    reply: z.ZodType<T>,
    writes: boolean,
    authKey?: string,
  ): Promise<T> {
    const { url, oemKey, master, timeoutMs } = this.settings;
    const call = new Call({
      provider: 'Freebit',
      operation: path,
      writes,
      timeoutMs,
      secrets: [oemKey, authKey, master?.password],
    });
    return call.run(async (signal) => {
      const { status, json } = await postForm(
        url + path,
        new URLSearchParams({ json: JSON.stringify(body) }),
        signal,
      );
      const answer = envelope.safeParse(json).data;
      if (!answer) throw call.badStatus(status);
      const { resultCode } = answer;
      if (resultCode === SUCCESS) return call.parse(reply, json);
      // An unlisted code could mean anything, so a person looks at it.
      const kind = LISTED_CODES.get(resultCode) ?? (writes ? 'unresolved' : 'misconfigured');
      throw call.fail(kind, `result ${resultCode}, ${answer.status.message}`, resultCode);
    });
  }
}
