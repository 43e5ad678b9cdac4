import type { ActivityFactories } from '../dependencies.ts';
import { lineActivationActivities } from './line-activation.ts';

export const LINE_ACTIVITIES: ActivityFactories = {
  freebit: [lineActivationActivities],
};
