import type { z } from 'zod';
import type { Product } from '../catalog.ts';
import { Refusal } from '../faults.ts';
import { optional, typed, withoutSeparators } from '../input/fold.ts';
import type { Cart } from './input.ts';
import { eid, portIn } from '../input/sim.ts';
import { isVoicePlan, optionNamed, VOICE_OPTIONS, type VoiceOptions } from '../lines/line.ts';
import type { Order } from './order.ts';
import type { CardRequest, SimPlan, SimRequest } from './sim-request.ts';

export const invalid = (detail: string): Refusal => new Refusal('ORDER_INVALID', { detail });

const printed = (problem: string, form: RegExp) =>
  typed(problem, (raw) => form.exec(withoutSeparators(raw).toUpperCase())?.[0]);

const productNumber = printed('Must be two letters and 13 digits', /^[A-Z]{2}\d{13}$/);
const cardNumber = printed('Must be 11 to 14 digits, starting with 0', /^0\d{10,13}$/);
const iccid = optional(printed('Must be 19 or 20 digits, starting with 89', /^89\d{17,18}$/));

function checkField<T>(label: string, schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw invalid(
    `${label}: ${result.error.issues.map(({ path, message }) => [...path, message].join(' ')).join('; ')}`,
  );
}

type Item = Partial<Pick<Product, 'sku' | 'itemClass' | 'planType'>>;

const voiceOptionsOf = (items: Item[]): VoiceOptions =>
  Object.fromEntries(
    VOICE_OPTIONS.filter((option) =>
      items.some(({ itemClass, sku = '' }) => itemClass === 'Add-on' && optionNamed(sku) === option),
    ).map((option) => [option, true]),
  );

function voiceProblem(items: Item[], isPortIn: boolean): string | undefined {
  if (items.some((item) => item.itemClass === 'Service' && isVoicePlan(item))) return undefined;
  if (isPortIn) return 'A port-in needs a plan with voice';
  return Object.keys(voiceOptionsOf(items)).length > 0 ? 'A data-only plan has no voice options' : undefined;
}

/** Refuses a cart whose SIM could never be activated. */
export function checkSimCart({ orderType, configurations }: Cart, products: Product[]): void {
  const problem = orderType === 'SIM' && voiceProblem(products, !!configurations.mnp);
  if (problem) throw new Refusal('INVALID_CART', { detail: problem, fields: { skus: problem } });
}

function checkCard({ card }: Order, portedNumber: string | undefined): CardRequest['card'] {
  if (!card.productNumber || !(portedNumber ?? card.msisdn)) {
    throw new Refusal('SIM_NOT_ASSIGNED', {
      detail: "Put the SIM card's product number on the Order, and for a new line its phone number.",
    });
  }
  return {
    productNumber: checkField("The card's product number", productNumber, card.productNumber),
    msisdn: portedNumber ?? checkField("The card's phone number", cardNumber, card.msisdn),
    iccid: checkField("The card's ICCID", iccid, card.iccid),
  };
}

export function checkSim(order: Order): SimRequest {
  const [item, ...others] = order.items.filter(({ itemClass }) => itemClass === 'Service');
  if (item?.quantity !== 1 || others.length > 0) throw invalid('A SIM order needs exactly one plan.');
  if (!item.planCode) throw invalid(`${item.name} has no Freebit plan code.`);
  const problem = voiceProblem(order.items, !!order.portIn);
  if (problem) throw invalid(`${problem}.`);

  const plan: SimPlan = {
    planCode: item.planCode,
    hasVoice: isVoicePlan(item),
    voice: voiceOptionsOf(order.items),
    portIn: order.portIn && checkField('Port-in', portIn, order.portIn),
  };
  return order.simType === 'Physical SIM'
    ? { ...plan, card: checkCard(order, plan.portIn?.phone) }
    : { ...plan, eid: checkField('EID', eid, order.eid) };
}
