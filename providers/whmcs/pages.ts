import { z } from 'zod';
import type { NamedClient } from '../../domain/import/verdict.ts';
import type { Page } from '../../domain/operations/audit.ts';
import type { ListedClient } from '../../domain/operations/facts.ts';
import type { Action, Params, WhmcsApi } from './api.ts';
import { integer, text, wrappedList } from './wire.ts';

const PAGE_SIZE = 250;

const row = z.looseObject({ id: integer });

const listedClient = z.object({
  id: integer,
  email: text.transform((email) => email.toLowerCase()),
  status: z.string(),
});

/** Never absent, so that a list without names is unreadable, and not one of empty names. */
const name = z.string().transform((wire) => text.parse(wire));

const namedClient = listedClient
  .extend({ firstname: name, lastname: name })
  .transform(({ id, email, firstname, lastname }) => ({
    id,
    email,
    firstName: firstname,
    lastName: lastname,
  }));

/** One page of a whole list. A row that cannot be read is left out, so that it does not hide the others. */
export function readPage<T>(
  api: WhmcsApi,
  { action, inner, item }: { action: Action; inner: string; item: z.ZodType<T> },
  params: Params,
): Promise<Page<T>> {
  const reply = z
    .looseObject({ totalresults: integer })
    .transform((wire): unknown => ({ total: wire.totalresults, rows: wire[`${inner}s`] }))
    .pipe(z.object({ total: z.number(), rows: wrappedList(inner, row) }))
    .transform(({ total, rows }) => ({
      total,
      ids: rows.map(({ id }) => id),
      items: rows.flatMap((each) => item.safeParse(each).data ?? []),
    }));
  return api.read(action, { ...params, limitnum: PAGE_SIZE }, reply);
}

export function clientPages(api: WhmcsApi) {
  const pageOf = <T>(item: z.ZodType<T>, limitstart: number): Promise<Page<T>> =>
    readPage(
      api,
      { action: 'GetClients', inner: 'client', item },
      { limitstart, orderby: 'id', sorting: 'ASC' },
    );

  return {
    pageOfClients: (limitstart: number): Promise<Page<ListedClient>> => pageOf(listedClient, limitstart),
    pageOfNamedClients: (limitstart: number): Promise<Page<NamedClient>> => pageOf(namedClient, limitstart),
  };
}
