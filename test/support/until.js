import { setTimeout as sleep } from 'node:timers/promises';

/** Waits until `look` returns something truthy, and returns that. A throw counts as "not yet". */
export async function until(look, timeoutMs = 60_000) {
  const failure = new Error(`Still not true after ${timeoutMs} ms: ${look}`);
  const limit = Date.now() + timeoutMs;
  for (let pause = 20; Date.now() < limit; pause = Math.min(pause * 1.5, 400)) {
    try {
      const found = await look();
      if (found) return found;
    } catch (error) {
      failure.cause = error;
    }
    await sleep(pause);
  }
  throw failure;
}
