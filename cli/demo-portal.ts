import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { CommandError } from './command-error.ts';

const PATIENCE_MS = 90_000;

export async function until<T>(what: string, look: () => Promise<T | undefined | false>): Promise<T> {
  for (const limit = Date.now() + PATIENCE_MS; Date.now() < limit; await sleep(150)) {
    const found = await look();
    if (found) return found;
  }
  throw new CommandError(`The demo gave up waiting for ${what}.`);
}

/** Calls a server as the portal would, repeating a request that is still being processed. */
export function jsonClient(baseUrl: string, token?: string) {
  return <T>(method: string, path: string, reply: z.ZodType<T>, body?: object): Promise<T> =>
    until(`${method} ${path}`, async () => {
      const headers = {
        'Content-Type': 'application/json',
        ...(token && { Authorization: `Bearer ${token}` }),
      };
      const response = await fetch(baseUrl + path, { method, headers, body: body && JSON.stringify(body) });
      const text = await response.text();
      if (text.includes('STILL_PROCESSING')) return undefined;
      if (!response.ok) throw new CommandError(`${method} ${path} got ${response.status}: ${text}`);
      return { value: reply.parse(text ? JSON.parse(text) : undefined) };
    }).then(({ value }) => value);
}

export const anyReply = z.unknown();
