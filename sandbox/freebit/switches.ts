import type { Switch } from '../switch.ts';

export const FREEBIT_SWITCHES = {} satisfies Record<string, Switch>;
