import { z } from 'zod';
import { email, exactUrl, rate, sender, serverUrl } from './values.ts';

export const mail = z.object({
  SMTP_URL: serverUrl(['smtps', 'smtp']),
  MAIL_FROM: sender,
  MAIL_SUPPORT_CC: email,
  MAIL_RATE_LIMIT: rate.optional(),
  SECURITY_ALERT_WEBHOOK: exactUrl.optional(),
});
