import { isLive, type Service } from '../../billing.ts';
import { addOnsOf, isAddOn, isRecurring, plansOf } from '../../billing/add-ons.ts';
import { fromYen, inYen } from '../../billing/money.ts';
import { offerFor, optionOf } from '../../billing/paid-options.ts';
import { familyPlansAlone, soldAt } from '../../billing/price-changes.ts';
import { shownPrice } from '../../billing/tax.ts';
import { lastChangeOf, servicesNeedingUpkeep } from '../../billing/upkeep.ts';
import { productOf, type Product } from '../../catalog.ts';
import { OPTION_NAMES, VOICE_OPTIONS } from '../../lines/line.ts';
import type { CustomerFacts } from '../facts.ts';
import { billedPlans, unbilledNumbers } from '../line-facts.ts';
import type { Disagreement } from '../records.ts';
import type { Kind } from './kind.ts';

const about = ({ id, productName }: Service, problem: string): Disagreement => ({
  records: { serviceId: id },
  detail: `WHMCS service ${id}, ${productName}, ${problem}.`,
});

/** A lower amount is a discount, unless it is nothing, or is the price of another size of the plan. */
function priceProblem(service: Service, product: Product, facts: CustomerFacts): string | undefined {
  const { recurringSen: amount, promoId } = service;
  const { catalog, priceChanges, priceBookRate } = facts;
  const pricesOf = ({ price }: Product) => [price, shownPrice(price, priceBookRate)].map(fromYen);
  const last = lastChangeOf(service, priceChanges);
  const isAsSet =
    last?.listPrice !== undefined && last.productId === service.productId && last.price === amount;
  if (isAsSet || [soldAt(service, priceChanges), ...pricesOf(product)].includes(amount)) return undefined;

  const bills = `bills ${inYen(amount)} a month, and its price is ${inYen(fromYen(product.price))}`;
  if (pricesOf(product).every((price) => amount > price) || (amount <= 0 && !promoId)) return bills;
  const other = catalog.find(
    (plan) =>
      [plan, product].every(
        ({ itemClass, hasFamilyDiscount }) => itemClass === 'Service' && !hasFamilyDiscount,
      ) &&
      plan.orderType === product.orderType &&
      plan.planType === product.planType &&
      plan.offeringType === product.offeringType &&
      pricesOf(plan).includes(amount),
  );
  return other && !promoId ? `${bills}. That amount is the price of ${other.name}` : undefined;
}

const oddPrices = (facts: CustomerFacts): Disagreement[] =>
  facts.services
    .filter(
      (service) => isLive(service) && service.status !== 'Pending' && service.billingCycle === 'Monthly',
    )
    .flatMap((service) => {
      const product = productOf(service, facts.catalog);
      const problem = product?.billingCycle === 'Monthly' && priceProblem(service, product, facts);
      return problem ? about(service, problem) : [];
    });

/** Settling an add-on that has ended by itself changes no other service. */
function hasPlanUpkeep(facts: CustomerFacts): boolean {
  const ended = facts.services.filter((service) => !isLive(service) && isAddOn(service, facts.catalog));
  return servicesNeedingUpkeep(facts).some((id) => !ended.some((addOn) => addOn.id === id));
}

/** Undefined while Kaitsu is about to end a plan's billing, or staff to decide on a line's. Either mends these too. */
const unlessPlanIsInDoubt =
  (check: (facts: CustomerFacts) => Disagreement[]) =>
  (facts: CustomerFacts): Disagreement[] | undefined =>
    hasPlanUpkeep(facts) || unbilledNumbers(facts).length > 0 ? undefined : check(facts);

const addOnsAlone = (facts: CustomerFacts): Disagreement[] =>
  facts.services
    .filter((service) => isRecurring(service) && isAddOn(service, facts.catalog))
    .flatMap((addOn) => {
      const { length } = plansOf(addOn, facts);
      if (length === 0) return about(addOn, 'is billed, but its plan is not');
      return length > 1 && optionOf(addOn, facts.catalog)
        ? about(addOn, 'does not say which line it is for')
        : [];
    });

const familyAlone = ({ services, catalog }: CustomerFacts): Disagreement[] =>
  familyPlansAlone(services, catalog)
    .slice(0, 1)
    .map((plan) => about(plan, 'has the family price, but the client has no SIM at the full price'));

function optionsApart(facts: CustomerFacts): Disagreement[] {
  const { services, catalog } = facts;
  return billedPlans(facts).flatMap(({ service, msisdn = '', verdict }) => {
    const line = verdict === 'owner' ? facts.lines.get(msisdn) : undefined;
    if (line?.state !== 'active') return [];
    const billed = addOnsOf(service, facts).map((addOn) => optionOf(addOn, catalog));
    // One that does not say which line it is for has its own finding, and a second would bill the option twice.
    const perhapsBilled = services
      .filter((addOn) => isRecurring(addOn) && isAddOn(addOn, catalog))
      .filter((addOn) => plansOf(addOn, facts).some(({ id }) => id === service.id))
      .map((addOn) => optionOf(addOn, catalog));
    const problems = VOICE_OPTIONS.flatMap((option) => {
      if (line[option] === false && billed.includes(option))
        return `${OPTION_NAMES[option]} is billed, but is off.`;
      const isOwed =
        line[option] && offerFor(option, catalog) && ![...billed, ...perhapsBilled].includes(option);
      return isOwed ? `${OPTION_NAMES[option]} is on, but is not billed.` : [];
    });
    return problems.length > 0
      ? { records: { serviceId: service.id, msisdn }, detail: problems.join(' ') }
      : [];
  });
}

/** Only for a plan that Kaitsu has set. The code of a migrated line's plan may be one that the catalog never had. */
const plansApart = (facts: CustomerFacts): Disagreement[] =>
  billedPlans(facts).flatMap(({ service, msisdn = '', verdict }) => {
    const isOrdered = facts.ownerships.some(
      ({ serviceId, sfOrderId }) => serviceId === service.id && sfOrderId,
    );
    const wasChanged = facts.priceChanges.some(
      ({ serviceId, kind }) => serviceId === service.id && kind === 'change',
    );
    const line = verdict === 'owner' && (isOrdered || wasChanged) ? facts.lines.get(msisdn) : undefined;
    const billed = productOf(service, facts.catalog)?.planCode;
    if (line?.state !== 'active' || !line.planCode || !billed || line.planCode === billed) return [];
    const detail = `The line has the plan ${line.planCode}, but WHMCS service ${service.id} bills ${billed}.`;
    return { records: { serviceId: service.id, msisdn }, detail };
  });

export const PRICE_KINDS = {
  'plan-apart': {
    title: 'A line has another plan than is billed',
    advice: "Move the WHMCS service to the line's product and price, or have the plan changed at Freebit.",
    check: plansApart,
  },
  'price-unexplained': {
    title: "A recurring amount is neither the plan's price nor a discount",
    advice:
      "Correct the service's recurring amount or its product in WHMCS, and any invoice that has billed it.",
    check: oddPrices,
  },
  'add-on-alone': {
    title: 'An add-on is billed without its plan',
    advice: "End the add-on in WHMCS. If it belongs to a live SIM, put that line's number in its domain.",
    check: unlessPlanIsInDoubt(addOnsAlone),
  },
  'family-plan-alone': {
    title: 'A family price goes on without a main line',
    advice: 'Tell the customer, and move the service to the ordinary product and price in WHMCS.',
    check: unlessPlanIsInDoubt(familyAlone),
  },
  'option-apart': {
    title: "A line's paid options and its add-ons differ",
    advice:
      "Add or end the add-on in WHMCS, with the line's number as its domain, or have the option changed at Freebit.",
    check: unlessPlanIsInDoubt(optionsApart),
  },
  'change-unsettled': {
    title: 'A change of price could not be settled',
    advice: 'Work out what the days come to, invoice or credit it in WHMCS, and dismiss this.',
  },
} satisfies Record<string, Kind>;
