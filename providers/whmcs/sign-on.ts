import type { WhmcsApi } from './api.ts';

export const signOn: (api: WhmcsApi) => object = () => ({});
