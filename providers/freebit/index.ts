import { activation } from './activation.ts';
import { FreebitApi, type FreebitSettings } from './api.ts';
import { changes } from './changes.ts';
import { lines } from './lines.ts';

export function createFreebit(settings: FreebitSettings) {
  const api = new FreebitApi(settings);
  return {
    signIn: () => api.signIn(),
    ...lines(api),
    ...activation(api),
    ...changes(api),
  };
}

export type Freebit = ReturnType<typeof createFreebit>;
