import { z } from 'zod';
import { ORDER_TYPES } from '../catalog.ts';
import { DAY, tokyoDate } from '../time.ts';
import { fold, line, optional, paragraphs } from '../input/fold.ts';
import { eid, portIn } from '../input/sim.ts';

export const instant = z.iso.datetime({ offset: true }).transform((text) => new Date(text).toISOString());

const configurations = z.object({
  activationType: z.enum(['Immediate', 'Scheduled']).default('Immediate'),
  scheduledAt: optional(instant),
  accessMode: optional(line(40)),
  simType: z.enum(['eSIM', 'Physical SIM']).optional(),
  eid: optional(eid),
  mnp: portIn.optional(),
});

const cart = z.object({
  orderType: z.enum(ORDER_TYPES),
  skus: z.array(line(180, fold)).min(1).max(20),
  configurations: configurations.prefault({}),
  promoCode: optional(line(40, fold)),
  notes: optional(paragraphs(2000)),
});

export type Cart = z.output<typeof cart>;

function configurationProblems({ orderType, configurations: given }: Cart): Record<string, string | false> {
  const isSim = orderType === 'SIM';
  const isScheduled = given.activationType === 'Scheduled';
  const ahead = Date.parse(given.scheduledAt ?? '') - Date.now();
  const activationDate = tokyoDate(Date.now() + (ahead > 0 ? ahead : 0));
  return {
    scheduledAt: isScheduled
      ? !(ahead > -DAY && ahead < 366 * DAY) && 'A scheduled activation needs a time within the next year'
      : !!given.scheduledAt && 'Needs activationType Scheduled',
    accessMode: orderType !== 'Internet' && !!given.accessMode && 'Is only for an Internet order',
    simType: isSim
      ? !given.simType && 'A SIM order needs eSIM or Physical SIM'
      : !!given.simType && 'Is only for a SIM order',
    eid:
      given.simType === 'eSIM' ? !given.eid && 'An eSIM needs its EID' : !!given.eid && 'Is only for an eSIM',
    mnp: !isSim && !!given.mnp && 'Is only for a SIM order',
    'mnp.expiryDate':
      !!given.mnp &&
      given.mnp.expiryDate < activationDate &&
      'The reservation expires before the activation date',
  };
}

export const orderRequest = cart.superRefine((request, context) => {
  for (const [field, message] of Object.entries(configurationProblems(request))) {
    if (message) context.addIssue({ code: 'custom', path: ['configurations', ...field.split('.')], message });
  }
});
