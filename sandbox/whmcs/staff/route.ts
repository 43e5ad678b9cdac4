// What the staff routes have in common.
import { z } from 'zod';
import { CallerError } from '../../http.ts';
import type { Table } from '../../store.ts';
import type { Books } from '../books.ts';
import type { Client } from '../records.ts';

export interface StaffRoute {
  method: 'post' | 'patch' | 'delete';
  /** Under `/sandbox/whmcs/`. */
  path: string;
  /** Returns the record that it made or changed. */
  run: (books: Books, body: unknown, id: string | undefined) => { id: number } | undefined;
}

const route =
  (method: StaffRoute['method']) =>
  <Body>(
    path: string,
    schema: z.ZodType<Body>,
    run: (books: Books, body: Body, id: string | undefined) => ReturnType<StaffRoute['run']>,
  ): StaffRoute => ({ method, path, run: (books, body, id) => run(books, schema.parse(body), id) });

export const [post, patch, remove] = [route('post'), route('patch'), route('delete')];

export const text = z.string();
export const id = z.coerce.number().int();
export const amount = z.coerce.number();
export const flag = z.union([z.boolean(), z.literal([0, 1]).transform(Boolean), z.stringbool()]);
export const noBody = z.unknown();
export const fieldValue = z.union([z.string(), z.number()]).transform(String);

export function existing<Row>(table: Table<Row>, key: number | string | undefined, what: string): Row {
  const row = table.get(Number(key));
  if (!row) throw new CallerError(`No such ${what}: ${key ?? 'none was named'}`, 404);
  return row;
}

export const whichClient = z.object({ email: text, clientid: id }).partial();

export function namedClient(books: Books, { email, clientid }: z.output<typeof whichClient>): Client {
  if (clientid !== undefined) return existing(books.clients, clientid, 'clientid');
  if (email === undefined) throw new CallerError('Name the client by email or clientid');
  const [client] = books.clients.find('email', email);
  if (!client) throw new CallerError(`No WHMCS client has the email ${email}`, 404);
  return client;
}
