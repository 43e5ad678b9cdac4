import { CallerError } from '../http.ts';
import type { Table } from '../store.ts';

/** Becomes `result: "error"`, and undoes whatever the action has written. */
export class WhmcsError extends CallerError {}

export type Fields = Record<string, unknown>;

export const NO_DATE = '0000-00-00';
export const NO_TIME = '0000-00-00 00:00:00';

/** Drops the noise that floating point leaves in a sum. */
export const toCents = (amount: number): number => Math.round(Number((amount * 100).toFixed(4))) / 100;

export const sum = (amounts: number[]): number =>
  toCents(amounts.reduce((total, amount) => total + amount, 0));

export const money = (amount: number): string => amount.toFixed(2);

export function rowOr<Row>(table: Table<Row>, id: number | undefined, message: string): Row {
  const row = table.get(id ?? 0);
  if (!row) throw new WhmcsError(message);
  return row;
}

/** A list such as `orders.order[]`, which is an empty string when it has no items. */
export const wrapped = (inner: string, items: unknown[]): unknown =>
  items.length > 0 ? { [inner]: items } : '';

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
