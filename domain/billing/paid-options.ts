import type { Service } from '../billing.ts';
import { productOf, type Product } from '../catalog.ts';
import { optionNamed, VOICE_OPTIONS, type VoiceOption, type VoiceOptions } from '../lines/line.ts';
import { offerOf, type Offer } from './price-changes.ts';

export const optionOf = (addOn: Service, catalog: Product[]): VoiceOption | undefined =>
  optionNamed(productOf(addOn, catalog)?.sku ?? addOn.productName);

/** The add-on that pays for an option. An option with none is free. */
export function offerFor(option: VoiceOption, catalog: Product[]): Offer | undefined {
  const addOns = catalog.filter(
    ({ orderType, itemClass, billingCycle, sku, price }) =>
      orderType === 'SIM' &&
      itemClass === 'Add-on' &&
      billingCycle === 'Monthly' &&
      price > 0 &&
      optionNamed(sku) === option,
  );
  const addOn = addOns.find(({ orderable }) => orderable) ?? addOns[0];
  return addOn && offerOf(addOn);
}

export type OptionOffers = Partial<Record<VoiceOption, Offer>>;

/** The prices of the options that a request switches on. */
export const offersFor = (voice: VoiceOptions, catalog: Product[]): OptionOffers =>
  Object.fromEntries(
    VOICE_OPTIONS.flatMap((option) => {
      const offer = voice[option] && offerFor(option, catalog);
      return offer ? [[option, offer]] : [];
    }),
  );

/** What a line's billing needs when its options go from `before` to `voice`. One that was on and free stays free. */
export function billingOfOptions(
  { voice, before, offers }: { voice: VoiceOptions; before: VoiceOptions; offers: OptionOffers },
  addOns: Service[],
  catalog: Product[],
): { toAdd: Offer[]; toEnd: Service[] } {
  const billing = (option: VoiceOption): Service[] =>
    addOns.filter((addOn) => optionOf(addOn, catalog) === option);
  return {
    toAdd: VOICE_OPTIONS.filter(
      (option) => voice[option] && !before[option] && billing(option).length === 0,
    ).flatMap((option) => offers[option] ?? []),
    toEnd: VOICE_OPTIONS.filter((option) => voice[option] === false).flatMap(billing),
  };
}
