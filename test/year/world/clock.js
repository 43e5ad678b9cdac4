// One clock for this process, the API, the worker, Postgres, Redis and Temporal: real time plus an offset.
import { openSync, writeSync } from 'node:fs';
import { EVENTS_FLOW } from '../../../dist/store/cache/scripts.js';
import { OFFSET_LENGTH, realNow, shiftDate } from './shifted-date.js';

/** Redis keeps real time, so a skip takes its length off every lifetime, but for one that the worker keeps renewing. */
const AGE_KEYS = `
  for _, key in ipairs(redis.call('KEYS', '*')) do
    local left = redis.call('PTTL', key)
    if left >= 0 and key ~= '${EVENTS_FLOW}' then redis.call('PEXPIRE', key, string.format('%.0f', left - ARGV[1])) end
  end`;

/** Columns whose default is the time were bound to the built-in function when they were made. */
const REBIND_DEFAULTS = `DO $$ DECLARE found record; BEGIN
  FOR found IN SELECT table_name, column_name FROM information_schema.columns
    WHERE table_schema = 'public' AND column_default IN ('CURRENT_TIMESTAMP', 'now()')
  LOOP
    EXECUTE format('ALTER TABLE %I ALTER %I SET DEFAULT public.now()', found.table_name, found.column_name);
  END LOOP;
END $$`;

export function startClock(path, start) {
  const file = openSync(path, 'w', 0o644);
  let offset;
  function setOffset(ms) {
    offset = ms;
    writeSync(file, String(ms).padStart(OFFSET_LENGTH), 0);
  }
  setOffset(start - realNow());
  shiftDate(() => offset);

  return {
    offset: () => offset,

    /** Sessions that begin after this find a `now()` that reads the clock's file. */
    async shadowNow(db) {
      await db.$executeRawUnsafe(`CREATE FUNCTION public.now() RETURNS timestamptz STABLE LANGUAGE sql
        RETURN pg_catalog.now() + pg_read_file('${path}')::bigint * interval '1 millisecond'`);
      await db.$executeRawUnsafe(REBIND_DEFAULTS);
      await db.$executeRawUnsafe('ALTER DATABASE postgres SET search_path = public, pg_catalog');
    },

    /** Temporal hears last, since its timers set the others to work. */
    async jumpTo(instant, { redis, server }) {
      const ms = Math.ceil(instant - Date.now());
      if (ms <= 0) return;
      await redis.eval(AGE_KEYS, 0, ms);
      setOffset(offset + ms);
      await server.setOffset(offset);
    },
  };
}
