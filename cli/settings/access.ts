import { z } from 'zod';
import type { AccessSettings } from '../../api/routes/access/settings.ts';
import type { Settings } from './schema.ts';

export const access = z.object({});

export const accessSettings: (settings: Settings) => AccessSettings = () => ({});
