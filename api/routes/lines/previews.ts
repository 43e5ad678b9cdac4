import { z } from 'zod';
import { isBilledInYen, type Service } from '../../../domain/billing.ts';
import { quoteOf } from '../../../domain/billing/quote.ts';
import type { Product } from '../../../domain/catalog.ts';
import type { ErrorCode } from '../../../domain/errors.ts';
import { Refusal } from '../../../domain/faults.ts';
import * as rules from '../../../domain/lines/changes.ts';
import * as requests from '../../../domain/lines/input.ts';
import { PLAN_CODES } from '../../../domain/lines/line.ts';
import type { Change, Operation } from '../../../domain/lines/operation.ts';
import { mispricedIn } from '../../../domain/operations/finding.ts';
import { readBooks } from '../../../providers/books.ts';
import type { ApiDependencies } from '../../context.ts';
import { pageQuery, pageReply, paginate } from '../../pagination.ts';
import { route, type Route } from '../../route.ts';
import { cachedReads } from '../account/reads.ts';
import { changeableLine } from './own-line.ts';
import { ownService, SIM, simParams } from './subscription.ts';

const quoteReply = z
  .object({
    effectiveOn: z.iso.date().describe('The first day at the new price'),
    monthlyPrice: z.int().describe('For the plan and its add-ons after the change, in yen with tax'),
    amount: z
      .int()
      .optional()
      .describe('Invoiced once, or credited if below 0. Absent if staff will have to work it out'),
    lines: z.array(z.object({ description: z.string(), amount: z.int() })),
  })
  .meta({ id: 'LineQuote' });

const openPlan = z
  .object({
    planCode: z.enum(PLAN_CODES).describe('The `newPlanCode` of a plan change'),
    sku: z.string(),
    name: z.string(),
    dataSize: z.string().optional(),
    hasFamilyDiscount: z.boolean(),
    price: z.int().describe('A month, before any discount that staff gave'),
  })
  .meta({ id: 'OpenPlan' });

type PricedKind = 'change-plan' | 'features' | 'cancel';

interface Preview<Body> {
  name: PricedKind;
  summary: string;
  body: z.ZodType<Body>;
  errors?: ErrorCode[];
  check: (body: Body, facts: rules.LineFacts, catalog: Product[], waiting: Operation[]) => Change<PricedKind>;
}

export function previewRoutes(dependencies: ApiDependencies): Route[] {
  const { store, whmcs, settings } = dependencies;
  const lineToChange = changeableLine(dependencies);
  const cached = cachedReads(dependencies);

  const factsOf = async (kind: PricedKind, service: Service): Promise<rules.LineFacts> => ({
    service,
    line: await lineToChange(kind, service),
    settings: settings.lines,
    priceBookRate: whmcs.priceBookRate,
    now: Date.now(),
  });

  const previewRoute = <Body>({ name, summary, body, errors = [], check }: Preview<Body>): Route =>
    route({
      method: 'post',
      path: `${SIM}/${name}/preview`,
      summary,
      params: simParams,
      body,
      reply: quoteReply,
      errors: ['LINE_NOT_ACTIVE', 'CLIENT_CLOSED', 'CLIENT_NOT_IN_YEN', ...errors],
      async handle({ user, params, body: request }) {
        const plan = await ownService(whmcs, user, params.id);
        const [facts, catalog, books, { waiting }] = await Promise.all([
          factsOf(name, plan),
          cached.catalog(),
          readBooks(whmcs, plan.clientId),
          store.lineOperations.queueOf(plan.id),
        ]);
        if (!isBilledInYen(books)) throw new Refusal('CLIENT_NOT_IN_YEN');
        const { line, now } = facts;
        const change = check(request, facts, catalog, waiting);
        const ids = books.services.map(({ id }) => id);
        const [history, settled, ownerships, findings] = await Promise.all([
          store.settlements.changesOf(ids),
          store.settlements.ofServices(ids),
          store.lineRegistry.historyOf(ids),
          store.findings.ofClients([plan.clientId]),
        ]);
        const held = { ...books, mispricedIds: mispricedIn(findings) };
        return quoteOf(change, { plan, line, books: held, catalog, ownerships, history, settled, now });
      },
    });

  return [
    route({
      method: 'get',
      path: `${SIM}/plans`,
      summary: 'The plans that a line can change to',
      params: simParams,
      query: pageQuery,
      reply: pageReply('plans', openPlan),
      errors: ['LINE_NOT_ACTIVE', 'CLIENT_CLOSED'],
      async handle({ user, params, query }) {
        const service = await ownService(whmcs, user, params.id);
        const [facts, catalog] = await Promise.all([factsOf('change-plan', service), cached.catalog()]);
        return paginate('plans', rules.plansOpenTo(facts, catalog), query);
      },
    }),
    previewRoute({
      name: 'change-plan',
      summary: 'What a plan change would cost',
      body: requests.planRequest,
      errors: ['SAME_PLAN', 'PLAN_NOT_AVAILABLE'],
      check: rules.checkPlanChange,
    }),
    previewRoute({
      name: 'features',
      summary: 'What a change of options would cost',
      body: requests.featuresRequest,
      errors: ['NO_VOICE_OPTIONS'],
      check: rules.checkFeatures,
    }),
    previewRoute({
      name: 'cancel',
      summary: 'What a cancellation would cost or give back',
      body: requests.cancelRequest,
      check: (body, facts, _, waiting) => rules.checkCancellation(body, facts, waiting),
    }),
  ];
}
