import { answers, type Check, type Installation } from './check.ts';

export const mailChecks = ({ mailer }: Installation): Check[] => [
  {
    name: 'SMTP',
    run: answers(() => mailer.verify()),
    advice:
      'Check the host, port, user and password in SMTP_URL. Use smtps:// for port 465, and smtp:// otherwise.',
  },
];
