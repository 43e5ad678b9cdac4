import type { Request, Response } from 'express';
import { Refusal } from '../domain/faults.ts';
import { SECOND } from '../domain/time.ts';
import { authenticate } from './authentication.ts';
import type { ApiDependencies } from './context.ts';

/** How often a quiet stream checks its session, looks for a change that it missed, and shows proxies that it lives. */
const PULSE_MS = 5 * SECOND;

interface Source {
  /** The cache tags whose drop may mean a change. */
  tags: string[];
  read: () => Promise<unknown>;
}

/** Sends a cached value as server-sent events, now and on each change, until the caller leaves or their session ends. */
export async function streamChanges(
  dependencies: ApiDependencies,
  { request, response }: { request: Request; response: Response },
  { tags, read }: Source,
): Promise<void> {
  let wake = (): void => undefined;
  const nextWake = () => new Promise<void>((resolve) => (wake = resolve));
  // Armed before each read, so that a drop during the read is not missed.
  let woken = nextWake();
  const unwatch = dependencies.store.cache.watch(tags, () => wake());
  const pulse = setInterval(() => wake(), PULSE_MS);
  response.once('close', () => wake());

  try {
    // Before the headers, so that this failure gets the usual error reply.
    let sent = JSON.stringify(await read());
    response.set({ 'Content-Type': 'text/event-stream', 'X-Accel-Buffering': 'no' });
    response.write(`data: ${sent}\n\n`);
    for (await woken; !response.closed; await woken) {
      woken = nextWake();
      const latest = await read().then(JSON.stringify, (error: unknown) => {
        // A provider's fault leaves the stream open, and the next pulse reads again.
        if (error instanceof Refusal) throw error;
        return sent;
      });
      await authenticate(dependencies, request);
      response.write(latest === sent ? ':\n\n' : `data: ${latest}\n\n`);
      sent = latest;
    }
  } catch (error) {
    // Later the stream just ends. The browser connects again, and learns the reason from that reply.
    if (!response.headersSent) throw error;
  } finally {
    clearInterval(pulse);
    unwatch();
  }
  response.end();
}
