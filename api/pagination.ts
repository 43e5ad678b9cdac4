import { z } from 'zod';

/** The query of every list. */
export const pageQuery = z.object({
  page: z.coerce.number().int().min(1).max(100_000).default(1),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
});

const pagination = z
  .object({ page: z.int(), limit: z.int(), total: z.int(), totalPages: z.int() })
  .meta({ id: 'Pagination' });

/** The reply of a list, such as `{ invoices, pagination }`. */
export const pageReply = <Name extends string, Item extends z.ZodType>(name: Name, item: Item) =>
  z.object({ [name]: z.array(item), pagination } as Record<Name, z.ZodArray<Item>> & {
    pagination: typeof pagination;
  });

export function paginate<Name extends string, Item>(
  name: Name,
  all: Item[],
  { page, limit }: z.output<typeof pageQuery>,
): Record<Name, Item[]> & { pagination: z.output<typeof pagination> } {
  return {
    ...({ [name]: all.slice((page - 1) * limit, page * limit) } as Record<Name, Item[]>),
    pagination: { page, limit, total: all.length, totalPages: Math.ceil(all.length / limit) },
  };
}
