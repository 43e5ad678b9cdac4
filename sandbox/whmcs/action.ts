import type { Books } from './books.ts';
import type { Params } from './params.ts';
import { wrapped, type Fields } from './wire.ts';

export interface Action {
  writes: boolean;
  run: (books: Books, params: Params, origin: string) => Fields;
}

export type Actions = Record<string, Action>;

export const read = (run: Action['run']): Action => ({ writes: false, run });
export const write = (run: Action['run']): Action => ({ writes: true, run });

const LARGEST_PAGE = 100;

/** One page of a list, with its counts. */
export function paged<Row>(params: Params, inner: string, rows: Row[], toWire: (row: Row) => Fields): Fields {
  const start = params.integer('limitstart') ?? 0;
  const items = rows.slice(start, start + Math.min(params.integer('limitnum') || 25, LARGEST_PAGE));
  return {
    totalresults: rows.length > 0 ? String(rows.length) : 0,
    startnumber: start,
    numreturned: items.length,
    [`${inner}s`]: wrapped(inner, items.map(toWire)),
  };
}
