import type { Switch } from '../switch.ts';

export const WHMCS_SWITCHES = {} satisfies Record<string, Switch>;
