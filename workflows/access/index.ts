export { signup } from './signup.ts';
export { verification } from './verification.ts';
