export { guestEligibility } from './guest-eligibility.ts';
export { loginHandoff } from './login-handoff.ts';
export { migration } from './migration.ts';
export { passwordNotice, passwordReset } from './passwords.ts';
export { signInCodes } from './sign-in-codes.ts';
export { signup } from './signup.ts';
export { verification } from './verification.ts';
