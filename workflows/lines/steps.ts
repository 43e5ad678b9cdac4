// This area's activities, declared once, each with the label that it shows in Web UI.
import type { LineActivationActivities } from '../../activities/lines/line-activation.ts';
import { steps } from '../runtime/step.ts';

export const freebit = steps<LineActivationActivities>('freebit', {
  requestLine: 'Activate the line at Freebit',
  findLine: 'Read the line at Freebit',
});
