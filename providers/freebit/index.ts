import { FreebitApi, type FreebitSettings } from './api.ts';
import { lines } from './lines.ts';

export function createFreebit(settings: FreebitSettings) {
  const api = new FreebitApi(settings);
  return {
    signIn: () => api.signIn(),
    ...lines(api),
  };
}

export type Freebit = ReturnType<typeof createFreebit>;
