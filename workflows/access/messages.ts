// What the API sends to this area's runs. Codes and passwords are checked in the API, and only the outcome travels.
import { defineSignal, defineUpdate } from '@temporalio/workflow';
import type { CodeVerdict } from '../../domain/access/verification.ts';
import type { Language } from '../../domain/customer.ts';

// Verification and sign-in codes
export const sendCode = defineSignal<[codeId: string, language?: Language]>('sendCode');
export const checkCode = defineUpdate<CodeVerdict<unknown>, [guess: { matches?: string[] }]>('checkCode');
export const codeUsed = defineSignal<[use?: { codeId?: string }]>('codeUsed');
export const returnTries = defineSignal('returnTries');

// Login handoff
export const wrongPassword = defineSignal('wrongPassword');
/** Answers whether the handoff was still open. */
export const rightPassword = defineUpdate<boolean, [client: { ip?: string }]>('rightPassword');
