import { setTimeout } from 'node:timers/promises';

const TOKYO_OFFSET_MS = 9 * 60 * 60 * 1000;

/** `YYYY-MM-DD HH:MM:SS` in Japan. */
export const tokyoNow = (): string =>
  new Date(Date.now() + TOKYO_OFFSET_MS).toISOString().slice(0, 19).replace('T', ' ');

export const tokyoToday = (): string => tokyoNow().slice(0, 10);

/** Resolves to false, and at once, if the sandbox closes first. */
export const pause = (ms: number, closing: AbortSignal): Promise<boolean> =>
  setTimeout(ms, true, { signal: closing }).catch(() => false);
