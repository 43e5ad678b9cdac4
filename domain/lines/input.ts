import { z } from 'zod';
import { tokyoMidnight } from './dates.ts';
import { NETWORK_TYPES, PLAN_CODES } from './line.ts';
import { DAY } from '../time.ts';
import { calendarDate } from '../input/dates.ts';
import { optional, paragraphs, typed } from '../input/fold.ts';
import { instant } from '../orders/input.ts';
import { eid } from '../input/sim.ts';

export const quotaMb = z.int().min(100).max(51_200);

const scheduledAt = typed('Must be a date or an ISO 8601 time, from today to a year ahead', (raw) => {
  const date = calendarDate.safeParse(raw).data;
  const time = date ? tokyoMidnight(date) : Date.parse(instant.safeParse(raw).data ?? '');
  const ahead = time - Date.now();
  return ahead > -DAY && ahead < 366 * DAY ? new Date(time).toISOString() : undefined;
});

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
  .refine((features) => Object.keys(features).length > 0, 'Must name at least one feature');

export const reissueRequest = z.object({ newEid: optional(eid), reason: optional(paragraphs(500)) });

export const cancelRequest = z.object({ scheduledAt: optional(scheduledAt) });
