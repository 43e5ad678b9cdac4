/** Sets `now` in a script, in milliseconds by Redis's clock, which all copies of the API share. */
export const LUA_NOW = `
  local time = redis.call('time')
  local now = time[1] * 1000 + math.floor(time[2] / 1000)`;
