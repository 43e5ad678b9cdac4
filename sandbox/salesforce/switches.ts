import type { Switch } from '../switch.ts';

export const SALESFORCE_SWITCHES = {} satisfies Record<string, Switch>;
