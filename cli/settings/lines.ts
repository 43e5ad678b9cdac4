import { z } from 'zod';
import type { LineSettings } from '../../domain/lines/changes.ts';
import { MINUTE } from '../../domain/time.ts';
import { count, wholeNumber } from './values.ts';

export const lines = z.object({
  SIM_TOP_UP_PRICE_PER_GB: count.default(500),
  SIM_CHANGE_GAP_MS: count.default(30 * MINUTE),
  SIM_CANCEL_CUTOFF_DAY: wholeNumber(1, 31).default(25),
});

export const lineSettings = (settings: z.output<typeof lines>): LineSettings => ({
  pricePerGb: settings.SIM_TOP_UP_PRICE_PER_GB,
  gapMs: settings.SIM_CHANGE_GAP_MS,
  cancelCutoffDay: settings.SIM_CANCEL_CUTOFF_DAY,
});
