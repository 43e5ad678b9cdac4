import { z } from 'zod';
import { ORDER_TYPES } from '../catalog.ts';
import { DAY, tokyoDate } from '../time.ts';
import { instant } from '../input/dates.ts';
import { fold, line, optional, paragraphs } from '../input/fold.ts';
import { eid, portIn } from '../input/sim.ts';

const configurations = z.object({
  activationType: z.enum(['Immediate', 'Scheduled']).default('Immediate'),
  scheduledAt: optional(instant),
  accessMode: optional(line(40)),
  simType: z.enum(['eSIM', 'Physical SIM']).optional(),
  eid: optional(eid),
  mnp: portIn.optional(),
});

const MAX_ITEMS = 20;
const MAX_CHOICES = 20;

const sku = line(180, fold);

const item = z.object({
  sku,
  quantity: z.int().min(1).optional(),
  configOptions: z
    .record(z.string().max(10), z.union([z.int(), z.string().max(10)], 'Must be the id of a choice'))
    .refine(
      (choices) => Object.keys(choices).length <= MAX_CHOICES,
      `Must have at most ${MAX_CHOICES} options`,
    )
    .meta({ maxProperties: MAX_CHOICES, description: 'The id of each choice, by option id' })
    .optional(),
});

const cart = z.object({
  orderType: z.enum(ORDER_TYPES),
  skus: z.array(sku).min(1).max(MAX_ITEMS).optional().describe('One of each. Send either this or `items`'),
  items: z.array(item).min(1).max(MAX_ITEMS).optional(),
  configurations: configurations.prefault({}),
  promoCode: optional(line(40, fold)),
  notes: optional(paragraphs(2000)),
});

export type Cart = z.output<typeof cart>;

/** By the path of the field. */
type Problems = Record<string, string | false>;

function cartProblems({ orderType, skus, items, configurations: given }: Cart): Problems {
  const isSim = orderType === 'SIM';
  const isScheduled = given.activationType === 'Scheduled';
  const ahead = Date.parse(given.scheduledAt ?? '') - Date.now();
  const activationDate = tokyoDate(Date.now() + (ahead > 0 ? ahead : 0));
  return {
    skus: !skus && !items && 'Is required, unless items is sent',
    items: !!skus && !!items && 'Send either skus or items',
    'configurations.scheduledAt': isScheduled
      ? !(ahead > -DAY && ahead < 366 * DAY) && 'A scheduled activation needs a time within the next year'
      : !!given.scheduledAt && 'Needs activationType Scheduled',
    'configurations.accessMode':
      orderType !== 'Internet' && !!given.accessMode && 'Is only for an Internet order',
    'configurations.simType': !isSim && !!given.simType && 'Is only for a SIM order',
    'configurations.eid': given.simType !== 'eSIM' && !!given.eid && 'Is only for an eSIM',
    'configurations.mnp': !isSim && !!given.mnp && 'Is only for a SIM order',
    'configurations.mnp.expiryDate':
      !!given.mnp &&
      given.mnp.expiryDate < activationDate &&
      'The reservation expires before the activation date',
  };
}

/** What an order needs, and a price does not. */
const missingSim = ({ orderType, configurations: { simType, eid } }: Cart): Problems => ({
  'configurations.simType': orderType === 'SIM' && !simType && 'A SIM order needs eSIM or Physical SIM',
  'configurations.eid': simType === 'eSIM' && !eid && 'An eSIM needs its EID',
});

const cartWithout = (...rules: ((request: Cart) => Problems)[]) =>
  cart.superRefine((request, context) => {
    for (const [field, message] of rules.flatMap((rule) => Object.entries(rule(request)))) {
      if (message) context.addIssue({ code: 'custom', path: field.split('.'), message });
    }
  });

export const quoteRequest = cartWithout(cartProblems);
export const orderRequest = cartWithout(cartProblems, missingSim);
