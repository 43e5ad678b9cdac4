import { maskEmail } from '../../domain/customer.ts';
import { letter, type Message } from './message.ts';

export const verificationCode = (code: string): Message =>
  letter(
    'Your verification code',
    `Your code is ${code}`,
    'It works for ten minutes. If you did not ask for it, you can ignore this mail.',
  );

export const signInCode = (code: string): Message =>
  letter(
    'Your sign-in code',
    `Your code is ${code}`,
    'It works for ten minutes. If you are not signing in, someone else knows your password: please reset it.',
  );

export const emailChangeCode = (code: string): Message =>
  letter(
    'The code for your new email address',
    `Your code is ${code}`,
    'It works for ten minutes. If you did not ask for it, you can ignore this mail.',
  );

/** The old inbox may be someone else's by now, so it is not told the whole of the new address. */
export const emailChanged = (newEmail: string): Message =>
  letter(
    'Your email address was changed',
    `Your portal account now uses ${maskEmail(newEmail)}, and your other devices were signed out.`,
    'If that was not you, please contact support at once.',
  );

export const resetLink = (link: string): Message =>
  letter(
    'Reset your password',
    'Open this link to choose a new password:',
    link,
    'It works once, for an hour. If you did not ask for it, you can ignore this mail.',
  );

export const passwordChanged: Message = letter(
  'Your password was changed',
  'Your portal password was changed, and your other devices were signed out.',
  'If that was not you, please contact support at once.',
);

export const welcome = (name: string): Message => ({
  ...letter(
    'Welcome to your customer portal',
    `Dear ${name},`,
    'Your account is set up, and you can now sign in.',
  ),
  copySupport: true,
});
