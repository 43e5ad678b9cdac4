import { z } from 'zod';

export const events = z.object({});
