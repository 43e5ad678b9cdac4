import type { z } from 'zod';
import { Refusal } from './faults.ts';
import { eid } from './input/sim.ts';
import type { Order } from './order.ts';

export interface SimRequest {
  eid: string;
  planCode: string;
  hasVoice: boolean;
}

export const invalid = (detail: string): Refusal => new Refusal('ORDER_INVALID', { detail });

function checkField<T>(label: string, schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw invalid(
    `${label}: ${result.error.issues.map(({ path, message }) => [...path, message].join(' ')).join('; ')}`,
  );
}

export function checkSim(order: Order): SimRequest {
  const [plan, ...others] = order.items.filter(({ itemClass }) => itemClass === 'Service');
  if (plan?.quantity !== 1 || others.length > 0) throw invalid('A SIM order needs exactly one plan.');
  if (!plan.planCode) throw invalid(`${plan.name} has no Freebit plan code.`);
  if (order.simType === 'Physical SIM') {
    throw new Refusal('SIM_NOT_ASSIGNED', { detail: 'No SIM card is assigned to the Order.' });
  }
  if (order.portIn) throw invalid('A port-in cannot be activated.');
  return {
    eid: checkField('EID', eid, order.eid),
    planCode: plan.planCode,
    hasVoice: /voice/i.test(plan.planType ?? ''),
  };
}
