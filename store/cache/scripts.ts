// The cache's steps in Redis, each atomic. All of them tell time by one clock that never repeats a value:
// a tag holds when it was last dropped, and an entry or a claim holds when its fetch began.
// What began before a drop of one of its tags is out of date.

export const EVENTS_FLOW = 'cache:events-flow';

const PRELUDE = `
  local TAG_LIFETIME = 2 * 24 * 3600 * 1000

  local function now()
    local time = redis.call('TIME')
    return time[1] * 1000000 + time[2]
  end

  local function tick()
    local stamp = string.format('%.0f', math.max(now(), (redis.call('GET', 'cache:clock') or 0) + 1))
    redis.call('SET', 'cache:clock', stamp)
    return stamp
  end

  -- A tag that Redis has lost counts as dropped.
  local function isCurrent(began, tags)
    for _, tag in ipairs(cjson.decode(tags)) do
      local dropped = redis.call('GET', 'cache:tag:' .. tag)
      if not dropped or tonumber(dropped) > tonumber(began) then return false end
    end
    return true
  end

  local function keepTags(began, tags)
    for _, tag in ipairs(cjson.decode(tags)) do
      redis.call('SET', 'cache:tag:' .. tag, began, 'NX')
      redis.call('PEXPIRE', 'cache:tag:' .. tag, TAG_LIFETIME)
    end
  end
`;

export type Look = [state: 'hit', sealed: string] | [state: 'fetch' | 'wait', began: string];

/** Finds a current entry, or else a current fetch to wait for, or else claims the fetch. */
export const LOOK = `${PRELUDE}
  local entry, claim, tags, lifetimeMs, followsEvents, leaseMs = KEYS[1], KEYS[2], unpack(ARGV)
  local began, entryTags, sealed = unpack(redis.call('HMGET', entry, 'began', 'tags', 'sealed'))
  if began and isCurrent(began, entryTags) then
    local flowingSince = followsEvents == 'true' and redis.call('GET', '${EVENTS_FLOW}')
    local isWatched = flowingSince and tonumber(flowingSince) < tonumber(began)
    if isWatched or now() - began < lifetimeMs * 1000 then return { 'hit', sealed } end
  end

  began = redis.call('GET', claim)
  if began and isCurrent(began, tags) then return { 'wait', began } end
  began = tick()
  keepTags(began, tags)
  redis.call('SET', claim, began, 'PX', leaseMs)
  return { 'fetch', began }
`;

/** Ends a fetch, and stores its result if there is one. Returns 0 if a drop overtook it. */
export const SETTLE = `${PRELUDE}
  local entry, claim, began, tags, sealed, keepMs = KEYS[1], KEYS[2], unpack(ARGV)
  local isClaimant = redis.call('GET', claim) == began
  if isClaimant then
    redis.call('DEL', claim)
    keepTags(began, tags)
  end
  if not isCurrent(began, tags) then return 0 end
  if isClaimant and sealed ~= '' then
    redis.call('HSET', entry, 'began', began, 'tags', tags, 'sealed', sealed)
    redis.call('PEXPIRE', entry, keepMs)
  end
  return 1
`;

export const DROP = `${PRELUDE}
  local channel, tags = unpack(ARGV)
  local stamp = tick()
  for _, tag in ipairs(cjson.decode(tags)) do
    redis.call('SET', 'cache:tag:' .. tag, stamp, 'PX', TAG_LIFETIME)
  end
  redis.call('PUBLISH', channel, tags)
`;

/** Keeps the time since which events have flowed without a break. */
export const VOUCH = `${PRELUDE}
  redis.call('SET', '${EVENTS_FLOW}', tick(), 'NX')
  redis.call('PEXPIRE', '${EVENTS_FLOW}', ARGV[1])
`;
