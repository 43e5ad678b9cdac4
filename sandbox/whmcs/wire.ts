import { CallerError } from '../http.ts';
import type { Table } from '../store.ts';
import type { Books } from './books.ts';
import type { Params } from './params.ts';

/** Becomes `result: "error"`, and undoes whatever the action has written. */
export class WhmcsError extends CallerError {}

export type Fields = Record<string, unknown>;

export interface Action {
  writes: boolean;
  run: (books: Books, params: Params, origin: string) => Fields;
}

export type Actions = Record<string, Action>;

export const read = (run: Action['run']): Action => ({ writes: false, run });
export const write = (run: Action['run']): Action => ({ writes: true, run });

export const NO_DATE = '0000-00-00';
export const NO_TIME = '0000-00-00 00:00:00';
const LARGEST_PAGE = 100;

export const money = (amount: number): string => amount.toFixed(2);

export function rowOr<Row>(table: Table<Row>, id: number | undefined, message: string): Row {
  const row = table.get(id ?? 0);
  if (!row) throw new WhmcsError(message);
  return row;
}

/** A list such as `orders.order[]`, which is an empty string when it has no items. */
export const wrapped = (inner: string, items: unknown[]): unknown =>
  items.length > 0 ? { [inner]: items } : '';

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

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#039;',
};

/** WHMCS keeps text HTML-escaped, and returns it so. */
export function escaped(value: unknown): unknown {
  if (typeof value === 'string')
    return value.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
  if (Array.isArray(value)) return value.map(escaped);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, escaped(item)]));
}
