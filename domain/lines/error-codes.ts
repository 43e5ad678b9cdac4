import { OUTAGE, permanent } from '../error-entry.ts';

export const LINE_ERRORS = {
  // Activating a line
  RESERVATION_EXPIRED: permanent(409, 'Your MNP reservation has expired. Please get a new one.'),
  NUMBER_IN_USE: permanent(409, 'This phone number is in use already. Our staff are looking into it.'),

  // Asking for a change
  LINE_NOT_ACTIVE: permanent(409, 'This subscription has no active line.'),
  SAME_PLAN: permanent(409, 'Your line is on this plan already.'),
  PLAN_NOT_AVAILABLE: permanent(409, 'This plan is not available for your line. Please contact support.'),
  NO_VOICE_OPTIONS: permanent(409, 'A data-only plan has no voice options.'),
  NOT_AN_ESIM: permanent(409, 'Only an eSIM can be reissued.'),
  OPERATION_NOT_WITHDRAWABLE: permanent(409, 'This change can no longer be withdrawn.'),

  // Making a change
  PAYMENT_DECLINED: permanent(409, 'We could not charge your card. Please check your payment method.'),
  PAYMENT_PENDING: OUTAGE,
  CHANGE_OUTDATED: permanent(
    409,
    'Your subscription has changed since you asked, so this no longer applies.',
  ),
  CHANGE_UNDONE: permanent(409, 'This change could not be made. Please ask for it again.'),

  // The support desk
  LINE_NOT_ASSIGNABLE: permanent(409, 'This line cannot be given to this subscription.'),
};
