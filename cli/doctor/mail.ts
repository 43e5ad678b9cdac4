import { answers, unchecked, type Check, type Installation } from './check.ts';

export const mailChecks = ({ mailer, settings }: Installation): Check[] => [
  {
    name: 'SMTP',
    run: answers(() => mailer.verify()),
    advice:
      'Check the host, port, user and password in SMTP_URL. Use smtps:// for port 465, and smtp:// otherwise.',
  },
  ...(settings.SECURITY_ALERT_WEBHOOK
    ? [
        {
          name: 'Alert webhook',
          run: () => [unchecked('It is unchecked, since a trial would post an alert.')],
        },
      ]
    : []),
];
