import { z } from 'zod';
import type { Customer } from '../../../domain/customer.ts';
import { Refusal } from '../../../domain/faults.ts';
import { quotaMb } from '../../../domain/lines/input.ts';
import { topUpPrice } from '../../../domain/lines/changes.ts';
import { ENDED_STATUSES } from '../../../domain/lines/operation.ts';
import { lineNumberOf, NETWORK_TYPES } from '../../../domain/lines/line.ts';
import type { ApiDependencies } from '../../context.ts';
import { pageQuery, pageReply, paginate } from '../../pagination.ts';
import { route, type Route } from '../../route.ts';
import { ownService, SIM, simParams } from './subscription.ts';

/** A field that Freebit leaves out is sent as null, so that a portal shows it as unknown. */
const ifKnown = <T extends z.ZodType>(field: T) => field.nullable().default(null).optional();

const lineReply = z.object({
  msisdn: z.string(),
  state: z.enum(['pending', 'active', 'cancelled', 'unknown']),
  planCode: ifKnown(z.string()),
  iccid: ifKnown(z.string()),
  eid: ifKnown(z.string()),
  hasVoice: ifKnown(z.boolean()),
  networkType: ifKnown(z.enum(NETWORK_TYPES)),
  voiceMailEnabled: ifKnown(z.boolean()),
  callWaitingEnabled: ifKnown(z.boolean()),
  internationalRoamingEnabled: ifKnown(z.boolean()),
});

const megabytes = ifKnown(z.number());

export function readRoutes({ whmcs, freebit, settings }: ApiDependencies): Route[] {
  async function ownLine(user: Customer, serviceId: number): Promise<{ msisdn: string; hasEnded: boolean }> {
    const service = await ownService(whmcs, user, serviceId);
    const msisdn = lineNumberOf(service);
    if (!msisdn) throw new Refusal('NOT_FOUND');
    return { msisdn, hasEnded: ENDED_STATUSES.includes(service.status) };
  }

  /** Freebit is never asked about an ended service, whose number may have passed to someone else. */
  async function ownNumber(user: Customer, serviceId: number): Promise<string> {
    const { msisdn, hasEnded } = await ownLine(user, serviceId);
    if (hasEnded) throw new Refusal('LINE_NOT_ACTIVE');
    return msisdn;
  }

  return [
    route({
      method: 'get',
      path: SIM,
      summary: "A subscription's line, as Freebit shows it",
      params: simParams,
      reply: lineReply,
      async handle({ user, params }) {
        const { msisdn, hasEnded } = await ownLine(user, params.id);
        return hasEnded ? { msisdn, state: 'cancelled' as const } : freebit.getLine(msisdn);
      },
    }),

    route({
      method: 'get',
      path: `${SIM}/usage`,
      summary: "A line's data usage",
      params: simParams,
      reply: z.object({ usedTodayMb: megabytes, usedThisMonthMb: megabytes, remainingMb: megabytes }),
      errors: ['LINE_NOT_ACTIVE'],
      handle: async ({ user, params }) => freebit.getUsage(await ownNumber(user, params.id)),
    }),

    route({
      method: 'get',
      path: `${SIM}/top-up-history`,
      summary: 'The data that Freebit has added to a line',
      params: simParams,
      query: pageQuery,
      reply: pageReply(
        'topUps',
        z.object({ quotaCode: ifKnown(z.string()), quotaMb: megabytes, addedOn: ifKnown(z.string()) }),
      ),
      errors: ['LINE_NOT_ACTIVE'],
      handle: async ({ user, params, query }) =>
        paginate('topUps', await freebit.listQuotaAdditions(await ownNumber(user, params.id)), query),
    }),

    route({
      method: 'get',
      path: `${SIM}/top-up-price`,
      summary: 'What a top-up would cost',
      params: simParams,
      query: z.object({ quotaMb: z.coerce.number().pipe(quotaMb) }),
      reply: z.object({ quotaMb: z.int(), billedGb: z.int(), price: z.int() }),
      errors: ['LINE_NOT_ACTIVE'],
      async handle({ user, params, query }) {
        await ownNumber(user, params.id);
        return { ...query, ...topUpPrice(query.quotaMb, settings.lines) };
      },
    }),
  ];
}
