import { z } from 'zod';
import type { AccountSettings } from '../../api/routes/account/settings.ts';
import type { Settings } from './schema.ts';

export const account = z.object({});

export const accountSettings: (settings: Settings) => AccountSettings = () => ({});
