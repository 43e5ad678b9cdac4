import { z } from 'zod';
import { LANGUAGES } from '../../domain/customer.ts';
import { templateFolder } from './mail-templates.ts';
import { emails, exactUrl, oneOf, rate, sender, serverUrl } from './values.ts';

export const mail = z.object({
  SMTP_URL: serverUrl(['smtps', 'smtp']),
  MAIL_FROM: sender,
  MAIL_REPLY_TO: sender.optional(),
  MAIL_SUPPORT_CC: emails,
  MAIL_DEFAULT_LANGUAGE: oneOf(LANGUAGES).default('en'),
  MAIL_TEMPLATE_DIR: templateFolder.optional(),
  MAIL_RATE_LIMIT: rate.optional(),
  SECURITY_ALERT_WEBHOOK: exactUrl.optional(),
});
