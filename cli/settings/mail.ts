import { z } from 'zod';
import { rate, text } from './values.ts';

export const mail = z.object({
  SMTP_URL: z.url({ protocol: /^smtps?$/ }),
  MAIL_FROM: text,
  MAIL_SUPPORT_CC: z.email(),
  MAIL_RATE_LIMIT: rate.optional(),
  SECURITY_ALERT_WEBHOOK: z.url({ protocol: /^https?$/ }).optional(),
});
