import type { WhmcsApi } from './api.ts';

export const lineBilling: (api: WhmcsApi) => object = () => ({});
