import { defineSignal, defineUpdate } from '@temporalio/workflow';
import type { CodeVerdict } from '../../domain/verification.ts';

// Verification
export const sendCode = defineSignal<[codeId: string]>('sendCode');
export const checkCode = defineUpdate<CodeVerdict, [guess: { matches?: string[] }]>('checkCode');
export const codeUsed = defineSignal('codeUsed');
