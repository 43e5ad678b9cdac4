import { cacheTags } from '../../domain/cache-tags.ts';
import type { Product } from '../../domain/catalog.ts';
import type { Dependencies } from '../dependencies.ts';

export function catalogActivities({ salesforce, store }: Dependencies<'salesforce'>) {
  return {
    readCatalog: (): Promise<Product[]> =>
      store.cache.read({
        key: 'catalog',
        tags: [cacheTags.catalog],
        lifetime: 'until-dropped',
        fetch: () => salesforce.listProducts(),
      }),
  };
}

export type CatalogActivities = ReturnType<typeof catalogActivities>;
