import { refusedWith } from '../call.ts';

/** Whether a call named a client that is deleted, as the loser of a merge is. Each action words that its own way. */
export const isLostClient = (error: unknown): boolean =>
  refusedWith(error, 'Client Not Found', 'Client ID Not Found', 'Invalid client_id');
