import { supervise } from '../runtime/index.ts';
import { salesforce } from './steps.ts';

/** Opens a finding's Case, and closes it if the finding has ended. */
export function findingCase(id: number): Promise<void> {
  return supervise('critical', () => salesforce.updateFindingCase(id));
}
