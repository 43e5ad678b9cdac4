import { z } from 'zod';
import { NETWORK_TYPES, PLAN_CODES } from './line.ts';
import { DAY } from '../time.ts';
import { instant } from '../input/dates.ts';
import { optional, paragraphs } from '../input/fold.ts';
import { eid } from '../input/sim.ts';

const QUOTA_RULE = 'Must be a whole number of megabytes, from 100 to 51200';

export const quotaMb = z.int().min(100, QUOTA_RULE).max(51_200, QUOTA_RULE);

const scheduledAt = instant.refine((time) => {
  const ahead = Date.parse(time) - Date.now();
  return ahead > -DAY && ahead < 366 * DAY;
}, 'Must be from today to a year ahead');

export const topUpRequest = z.object({ quotaMb });

export const planRequest = z.object({
  newPlanCode: z.enum(PLAN_CODES),
  assignGlobalIp: z.boolean().optional(),
  scheduledAt: optional(scheduledAt),
});

export const featuresRequest = z
  .object({
    voiceMailEnabled: z.boolean(),
    callWaitingEnabled: z.boolean(),
    internationalRoamingEnabled: z.boolean(),
    networkType: z.enum(NETWORK_TYPES),
  })
  .partial()
  .refine((features) => Object.keys(features).length > 0, 'Must name at least one feature')
  .meta({ minProperties: 1 });

export const reissueRequest = z.object({ newEid: optional(eid), reason: optional(paragraphs(500)) });

export const cancelRequest = z.object({ scheduledAt: optional(scheduledAt) });
