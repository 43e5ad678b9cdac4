import { defineSignal } from '@temporalio/workflow';
import type { Operation } from '../../domain/lines/operation.ts';

export const enqueue = defineSignal<[operation?: Operation]>('enqueue');
/** Has a line look at its operations again. */
export const wake = defineSignal('wake');
