// Waiting for rest, and skipping from one timer to the next.
import { subscribe } from 'node:diagnostics_channel';
import { setTimeout as sleep } from 'node:timers/promises';
import { ok } from '../../support/http.js';

const DELIVERY_LIMIT_MS = 60_000;
/** A call that is answered within this has waited for no timer. */
const PATIENCE_MS = 50;
const LONGEST_WAIT_IN_A_CALL_MS = 20_000;

/** The calls that the sandbox's Flow has made to the API, and that are not answered yet. */
function watchCallouts() {
  const open = new Set();
  subscribe('undici:request:create', ({ request }) => request.path.endsWith('/fulfill') && open.add(request));
  for (const end of ['trailers', 'error'])
    subscribe(`undici:request:${end}`, ({ request }) => open.delete(request));
  return open;
}

export function timeOf({ clock, server, redis, db }, sandbox) {
  const callouts = watchCallouts();
  const handled = {};

  async function hasEventsInFlight() {
    const { latestReplayIds, streams } = ok(await sandbox.http.get('/sandbox/pubsub'));
    const isBehind = ({ topic, delivered, isSilent }) =>
      delivered > 0 && !isSilent && handled[topic] !== latestReplayIds[topic];
    if (!streams.some(isBehind)) return false;
    for (const { topic, replayId } of await db.eventCheckpoint.findMany())
      handled[topic] = Buffer.from(replayId).toString('hex');
    return streams.some(isBehind);
  }

  async function awaitDeliveries() {
    const limit = performance.now() + DELIVERY_LIMIT_MS;
    let pauseMs = 0;
    while ((await hasEventsInFlight()) || callouts.size > 0) {
      if (performance.now() > limit) throw new Error("Salesforce's events were not handled in time.");
      await sleep(Math.min((pauseMs += 3), 100));
    }
  }

  /** Resolves with the instant of the next timer. Runs cause events and events start runs, so it ends on a quiet round. */
  async function settle() {
    for (let before = await server.rest(); ;) {
      await awaitDeliveries();
      const after = await server.rest();
      if (after.changes === before.changes) return after.wakesAt;
      before = after;
    }
  }

  const jumpTo = (instant) => clock.jumpTo(instant, { redis, server });

  /** Passes through each timer that falls due by `limit`, and stops at the last of them. */
  async function runTimersUntil(limit) {
    for (let wakesAt; (wakesAt = await settle()) <= limit;) await jumpTo(wakesAt);
  }

  return {
    rest: ({ within = 0 } = {}) => runTimersUntil(Date.now() + within),

    async skipTo(instant) {
      await runTimersUntil(Number(instant));
      await jumpTo(Number(instant));
    },

    async during(promise) {
      let isPending = true;
      const ended = Promise.allSettled([promise]).then(() => (isPending = false));
      for (;;) {
        await Promise.race([ended, sleep(PATIENCE_MS)]);
        const { wakesAt } = isPending ? await server.rest() : {};
        await Promise.race([ended, sleep(PATIENCE_MS)]);
        if (!isPending) return promise;
        const isStillAtRest = (await server.rest()).wakesAt === wakesAt;
        if (isStillAtRest && wakesAt - Date.now() < LONGEST_WAIT_IN_A_CALL_MS) await jumpTo(wakesAt);
      }
    },
  };
}
