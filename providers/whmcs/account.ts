import type { WhmcsApi } from './api.ts';

export const accountReads: (api: WhmcsApi) => object = () => ({});
