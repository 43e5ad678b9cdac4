import type { ActivityFactories } from '../dependencies.ts';

export const ACCOUNT_ACTIVITIES: ActivityFactories = {};
