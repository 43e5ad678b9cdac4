import { z } from 'zod';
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

export const clientPages = (api: WhmcsApi) => ({
  pageOfClients: (limitstart: number): Promise<Page<ListedClient>> =>
    readPage(
      api,
      { action: 'GetClients', inner: 'client', item: listedClient },
      { limitstart, orderby: 'id', sorting: 'ASC' },
    ),
});
