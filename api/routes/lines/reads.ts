import { z } from 'zod';
import type { Customer } from '../../../domain/customer.ts';
import { Refusal } from '../../../domain/faults.ts';
import { quotaMb } from '../../../domain/lines/input.ts';
import { topUpPrice } from '../../../domain/lines/changes.ts';
import { NETWORK_TYPES, type QuotaAddition } from '../../../domain/lines/line.ts';
import type { Ownership } from '../../../domain/lines/ownership.ts';
import { tokyoDate } from '../../../domain/time.ts';
import type { ApiDependencies } from '../../context.ts';
import { pageQuery, pageReply, paginate } from '../../pagination.ts';
import { route, type Route } from '../../route.ts';
import { lineFinder, type NoLine, type OwnLine } from './own-line.ts';
import { ownService, SIM, simParams } from './subscription.ts';

/** A field that Freebit leaves out is sent as null, so that a portal shows it as unknown. */
const ifKnown = <T extends z.ZodType>(field: T) => field.nullable().default(null).optional();

const lineReply = z
  .object({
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
  })
  .meta({ id: 'Line' });

const megabytes = ifKnown(z.number());

/** What was added before an Order brought the number here was its previous owner's. */
const isOwnAddition = ({ sfOrderId, startedAt }: Ownership, { addedOn }: QuotaAddition): boolean =>
  !sfOrderId || !addedOn || addedOn >= tokyoDate(startedAt);

const HAS_LEFT: NoLine['obstacle'][] = ['ended', 'former-owner'];

export function readRoutes(dependencies: ApiDependencies): Route[] {
  const { whmcs, freebit, settings } = dependencies;
  const findLine = lineFinder(dependencies);

  async function lookUp(user: Customer, serviceId: number): Promise<OwnLine | NoLine> {
    const found = await findLine(await ownService(whmcs, user, serviceId));
    if ('obstacle' in found && found.obstacle === 'no-line') throw new Refusal('NOT_FOUND');
    return found;
  }

  async function ownership(user: Customer, serviceId: number): Promise<Ownership> {
    const found = await lookUp(user, serviceId);
    if ('obstacle' in found) throw new Refusal('LINE_NOT_ACTIVE');
    return found.ownership;
  }

  return [
    route({
      method: 'get',
      path: SIM,
      summary: "A subscription's line, as Freebit shows it",
      params: simParams,
      reply: lineReply,
      errors: ['LINE_NOT_ACTIVE'],
      async handle({ user, params }) {
        const found = await lookUp(user, params.id);
        if ('line' in found) return found.line;
        if (!found.msisdn || !HAS_LEFT.includes(found.obstacle)) throw new Refusal('LINE_NOT_ACTIVE');
        return { msisdn: found.msisdn, state: 'cancelled' as const };
      },
    }),

    route({
      method: 'get',
      path: `${SIM}/usage`,
      summary: "A line's data usage",
      params: simParams,
      reply: z.object({ usedTodayMb: megabytes, usedThisMonthMb: megabytes, remainingMb: megabytes }),
      errors: ['LINE_NOT_ACTIVE'],
      handle: async ({ user, params }) => freebit.getUsage((await ownership(user, params.id)).msisdn),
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
      async handle({ user, params, query }) {
        const owned = await ownership(user, params.id);
        const additions = await freebit.listQuotaAdditions(owned.msisdn);
        return paginate(
          'topUps',
          additions.filter((addition) => isOwnAddition(owned, addition)),
          query,
        );
      },
    }),

    route({
      method: 'get',
      path: `${SIM}/top-up-price`,
      summary: 'What a top-up would cost',
      params: simParams,
      query: z.object({ quotaMb: z.preprocess((sent) => sent && Number(sent), quotaMb) }),
      reply: z.object({ quotaMb: z.int(), billedGb: z.int(), price: z.int() }),
      errors: ['LINE_NOT_ACTIVE'],
      async handle({ user, params, query }) {
        await ownership(user, params.id);
        return { ...query, ...topUpPrice(query.quotaMb, settings.lines) };
      },
    }),
  ];
}
