import type { z } from 'zod';
import { FaultError, type Cause, type FaultKind } from '../domain/faults.ts';
import { gist, truncate } from '../domain/text.ts';
import { observeCall } from './observe-call.ts';

export type Provider = 'Salesforce' | 'WHMCS' | 'Freebit' | 'Mail';

const CODE_SUFFIXES = {
  passing: 'UNAVAILABLE',
  unknown: 'UNAVAILABLE',
  unresolved: 'UNAVAILABLE',
  refused: 'REFUSED',
  misconfigured: 'MISCONFIGURED',
} as const;

/** Errors that arise before a connection exists, so that the provider cannot have seen the request. */
const NEVER_CONNECTED = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'UND_ERR_CONNECT_TIMEOUT'];
const BAD_CERTIFICATE = /CERT|^UNABLE_TO_VERIFY/;

export class ProviderError extends FaultError {
  constructor(
    provider: Provider,
    kind: FaultKind,
    detail: string,
    /** The provider's own code, or its message where it has no codes. */
    readonly reason: string,
    cause?: Cause,
  ) {
    const code = `${provider.toUpperCase() as Uppercase<Provider>}_${CODE_SUFFIXES[kind]}` as const;
    super({ kind, code, detail, cause });
  }
}

/** Whether the provider gave a definite no that starts with one of these reasons. */
export const refusedWith = (error: unknown, ...reasons: string[]): error is ProviderError =>
  error instanceof ProviderError &&
  error.fault.kind === 'refused' &&
  reasons.some((reason) => error.reason.toLowerCase().startsWith(reason.toLowerCase()));

interface CallOptions {
  provider: Provider;
  operation: string;
  /** A write that gets no clear answer may have happened. A read can simply be asked again. */
  writes: boolean;
  timeoutMs: number;
  /** What the request carries that must not reach history or logs, should an error echo it. */
  secrets: (string | undefined)[];
}

/** One call to a provider: its deadline, and the one place where its failures are sorted and worded. */
export class Call {
  constructor(private readonly options: CallOptions) {}

  /**
   * `reason` names the cause in staff's alert, so it holds codes and field names, never a customer's data.
   * Wrong credentials are one cause, whichever call meets them. What `isOfThisCall` is a cause for each call.
   */
  fail(kind: FaultKind, message: string, reason?: string, isOfThisCall = kind === 'refused'): ProviderError {
    const { provider, operation } = this.options;
    const safe = truncate(this.withoutSecrets(message), 500);
    // One code for a refusal can stand for many reasons, which only its words tell apart.
    const id = [isOfThisCall && operation, reason, (!reason || kind === 'refused') && gist(safe)];
    const cause =
      kind === 'refused' || kind === 'misconfigured'
        ? {
            id: id.filter(Boolean).join(' '),
            label: [provider, operation, reason].filter(Boolean).join(' '),
          }
        : undefined;
    return new ProviderError(provider, kind, `${provider} ${operation}: ${safe}`, reason ?? safe, cause);
  }

  /** The call ended with neither a yes nor a no. */
  unanswered(message: string): ProviderError {
    return this.fail(this.options.writes ? 'unknown' : 'passing', message);
  }

  /** Sorts an HTTP status whose body is not the provider's own answer. */
  badStatus(status: number): ProviderError {
    if (status === 429) return this.fail('passing', 'HTTP 429');
    if (status >= 300 && status < 500 && status !== 408)
      return this.fail('misconfigured', `HTTP ${status}`, `HTTP ${status}`);
    return this.unanswered(`HTTP ${status} with a body that is not an answer`);
  }

  parse<T>(schema: z.ZodType<T>, reply: unknown): T {
    const result = schema.safeParse(reply);
    if (result.success) return result.data;
    const paths = result.error.issues.slice(0, 3).map(({ path }) => path.join('.') || 'its root');
    throw this.unanswered(`the reply is not as expected at ${paths.join(', ')}`);
  }

  /** Runs the exchange, body included, within the deadline. Whatever it throws comes out as a ProviderError. */
  run<T>(exchange: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return observeCall(this.options, () => this.withinDeadline(exchange));
  }

  private async withinDeadline<T>(exchange: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(this.unanswered(`no answer within ${this.options.timeoutMs} ms`));
        controller.abort();
      }, this.options.timeoutMs);
    });
    try {
      return await Promise.race([exchange(controller.signal), deadline]);
    } catch (error) {
      throw error instanceof ProviderError ? error : this.networkFailure(error);
    } finally {
      clearTimeout(timer);
    }
  }

  private networkFailure(error: unknown): ProviderError {
    const code = systemCode(error) ?? 'no error code';
    if (NEVER_CONNECTED.includes(code)) return this.fail('passing', `could not connect (${code})`);
    if (BAD_CERTIFICATE.test(code))
      return this.fail('misconfigured', `its certificate is not trusted (${code})`);
    return this.unanswered(`the connection broke (${code})`);
  }

  private withoutSecrets(text: string): string {
    return this.options.secrets
      .flatMap((secret) => (secret ? spellingsOf(secret) : []))
      .reduce((rest, secret) => rest.replaceAll(secret, '[redacted]'), text);
  }
}

/** A secret as a request can carry it: plain or inside JSON, and each of those in a URL or a form. */
const spellingsOf = (secret: string): string[] =>
  [secret, JSON.stringify(secret).slice(1, -1)].flatMap((text) => [
    text,
    encodeURIComponent(text),
    new URLSearchParams({ '': text }).toString().slice(1),
  ]);

function systemCode(error: unknown): string | undefined {
  if (typeof error !== 'object' || error === null) return undefined;
  if ('code' in error && typeof error.code === 'string') return error.code;
  return 'cause' in error ? systemCode(error.cause) : undefined;
}
