import type { Alert } from '../../domain/operations/alert.ts';
import type { Dependencies } from '../dependencies.ts';

export function alertActivities({ alerts, once }: Dependencies<'mail'>) {
  return {
    raiseAlert: (key: string, alert: Alert): Promise<void> =>
      once.change({ key: `alert.${key}`, send: () => alerts.raise(key, alert), whenUnsure: 'resend' }),
  };
}

export type AlertActivities = ReturnType<typeof alertActivities>;
