import type { Switch } from '../switch.ts';

export const FREEBIT_SWITCHES = {
  'freebit-user-management': {
    meaning: "The ISP uses Freebit's User Management Service, so an activation needs a master account.",
  },
} satisfies Record<string, Switch>;
