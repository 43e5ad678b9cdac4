import { serialize } from 'php-serialize';
import { z } from 'zod';
import type { TaxRate } from '../../domain/billing/tax.ts';
import { Call } from '../call.ts';
import { postForm } from '../http.ts';
import type { ACTIONS } from './actions.ts';
import { setupFaultIn } from './refusals.ts';
import type { ServiceNames } from './service-names.ts';
import { integer } from './wire.ts';

export interface WhmcsSettings extends ServiceNames {
  url: string;
  identifier: string;
  secret: string;
  accessKey?: string;
  timeoutMs: number;
  /** The gateway's system name, such as `stripe`. */
  paymentMethod: string;
  customerNumberFieldId: number;
  /** The tax that the price book leaves out. */
  priceBookTaxRate?: TaxRate;
  /** Told of the first notice that WHMCS adds to each action's success. */
  onWarning?: (notice: { action: string; warning: string }) => void;
}

/** The client takes no other, so that none can be called without `kaitsu doctor` knowing of it. */
export type Action = keyof typeof ACTIONS;

type Scalar = string | number | boolean | undefined;
export type Params = Record<string, Scalar | Scalar[]>;

const PAGE_SIZE = 250;

const envelope = z.object({
  result: z.unknown().optional(),
  status: z.unknown().optional(),
  message: z.string().catch('no message'),
  warning: z.string().optional().catch(undefined),
});

/** The form of `customfields` and `configoptions`: a PHP array keyed by numeric id, in base64. */
export function phpArray(values: Record<string, string | number | object>): string {
  const entries = new Map(Object.entries(values).map(([id, value]) => [Number(id), value]));
  return Buffer.from(serialize(entries)).toString('base64');
}

function encode(params: Params): URLSearchParams {
  const form = new URLSearchParams();
  const add = (name: string, value: Scalar): void => {
    // How WHMCS reads the text `false` is not known.
    if (value !== undefined) form.append(name, String(typeof value === 'boolean' ? Number(value) : value));
  };
  for (const [name, value] of Object.entries(params)) {
    if (Array.isArray(value)) value.forEach((item, index) => add(`${name}[${index}]`, item));
    else add(name, value);
  }
  return form;
}

export class WhmcsApi {
  private readonly warnedOf = new Set<string>();

  constructor(readonly settings: WhmcsSettings) {}

  read<T>(action: Action, params: Params, reply: z.ZodType<T>): Promise<T> {
    return this.call(action, params, reply, false);
  }

  write<T>(action: Action, params: Params, reply: z.ZodType<T>): Promise<T> {
    return this.call(action, params, reply, true);
  }

  /** Reads every page of a list. */
  async readAll<T>(action: Action, params: Params, items: z.ZodType<T[]>): Promise<T[]> {
    const page = z
      .looseObject({ totalresults: integer })
      .transform((reply): unknown => ({ total: reply.totalresults, items: reply }))
      .pipe(z.object({ total: z.number(), items }));
    const all: T[] = [];
    for (;;) {
      const next = await this.read(action, { ...params, limitstart: all.length, limitnum: PAGE_SIZE }, page);
      all.push(...next.items);
      if (all.length >= next.total) return all;
      if (next.items.length === 0) throw this.begin(action, params, false).unanswered('the list ended early');
    }
  }

  private noteWarning(action: string, warning: string): void {
    if (this.warnedOf.has(action)) return;
    this.warnedOf.add(action);
    this.settings.onWarning?.({ action, warning });
  }

  private begin(operation: string, params: Params, writes: boolean): Call {
    const { identifier, secret, accessKey, timeoutMs } = this.settings;
    const secrets = [identifier, secret, accessKey, params.password2?.toString()];
    return new Call({ provider: 'WHMCS', operation, writes, timeoutMs, secrets });
  }

  private call<T>(action: Action, params: Params, reply: z.ZodType<T>, writes: boolean): Promise<T> {
    const { url, identifier, secret, accessKey } = this.settings;
    const form = encode({
      ...params,
      action,
      identifier,
      secret,
      accesskey: accessKey,
      responsetype: 'json',
    });
    const call = this.begin(action, params, writes);
    return call.run(async (signal) => {
      const { status, json } = await postForm(url, form, signal);
      const answer = envelope.safeParse(json).data;
      if (!answer || status >= 500 || status === 429) throw call.badStatus(status);
      if (answer.result === 'error' || answer.status === 'error') {
        const setupFault = setupFaultIn(answer.message) ?? (status === 403 ? 'HTTP 403' : undefined);
        throw call.fail(setupFault ? 'misconfigured' : 'refused', answer.message, setupFault);
      }
      if (answer.result !== 'success') throw call.badStatus(status);
      // Worded as a failure would be, so that a secret that it echoes is left out.
      if (answer.warning) this.noteWarning(action, call.fail('passing', answer.warning).reason);
      return call.parse(reply, json);
    });
  }
}
