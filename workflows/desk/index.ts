export { closeLogin, relinkLogin, unlockLogin } from './logins.ts';
