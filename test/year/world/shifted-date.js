import { openSync, readSync } from 'node:fs';

/** The clock's file holds its offset from real time in ms, as text of this length. */
export const OFFSET_LENGTH = 16;

export const realNow = Date.now;

/** Makes this process's `Date` tell the world's time. */
export function shiftDate(offset) {
  Date.now = () => realNow() + offset();
  globalThis.Date = new Proxy(Date, {
    construct: (RealDate, args, target) =>
      Reflect.construct(RealDate, args.length > 0 ? args : [Date.now()], target),
  });
}

/** Reads the file at each call, so that no process is ever behind another. */
export function offsetIn(path) {
  const [file, text] = [openSync(path, 'r'), Buffer.alloc(OFFSET_LENGTH)];
  return () => Number(text.toString('latin1', 0, readSync(file, text, 0, OFFSET_LENGTH, 0)));
}
