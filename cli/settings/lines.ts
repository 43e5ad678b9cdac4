import { z } from 'zod';
import type { LineSettings } from '../../api/routes/lines/settings.ts';
import type { Settings } from './schema.ts';

export const lines = z.object({});

export const lineSettings: (settings: Settings) => LineSettings = () => ({});
