import { letter, type Message } from './message.ts';

export const verificationCode = (code: string): Message =>
  letter(
    'Your verification code',
    `Your code is ${code}`,
    'It works for ten minutes. If you did not ask for it, you can ignore this mail.',
  );

export const welcome = (name: string): Message => ({
  ...letter(
    'Welcome to your customer portal',
    `Dear ${name},`,
    'Your account is set up, and you can now sign in.',
  ),
  copySupport: true,
});
