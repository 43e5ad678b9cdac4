import { classify } from '../../catalog.ts';
import { orderKeyOf } from '../../ids.ts';
import { canOwnLine } from '../../lines/adoption.ts';
import { numbersNamedBy } from '../../lines/copies.ts';
import type { CustomerFacts } from '../facts.ts';
import { billedPlans, serviceOf, unbilledNumbers, type BilledPlan } from '../line-facts.ts';
import type { Disagreement } from '../records.ts';
import type { Kind } from './kind.ts';

const plansThatAre = (verdict: BilledPlan['verdict'], facts: CustomerFacts): BilledPlan[] =>
  billedPlans(facts).filter((plan) => plan.verdict === verdict);

const aboutPlan = ({ service, msisdn }: BilledPlan, problem: string): Disagreement => ({
  records: { serviceId: service.id, msisdn },
  detail: `WHMCS service ${service.id} is ${service.status}, but ${problem}.`,
});

function unbilledLines(facts: CustomerFacts): Disagreement[] {
  // An Order that stopped halfway is a finding of its own.
  const isHalfMade = (sfOrderId?: string): boolean =>
    facts.orders.some(({ id, activationStatus }) => id === sfOrderId && activationStatus === 'Activating');
  return unbilledNumbers(facts)
    .filter(({ sfOrderId }) => !isHalfMade(sfOrderId))
    .map(({ msisdn, serviceId, sfOrderId }) => {
      const sentences = [
        `The line ${msisdn} is live at Freebit, but nothing bills it.`,
        serviceId && `Its WHMCS service ${serviceId} is ${serviceOf(serviceId, facts)?.status ?? 'deleted'}.`,
        sfOrderId && `It came from Order ${sfOrderId}.`,
      ];
      return { records: { msisdn }, detail: sentences.filter(Boolean).join(' ') };
    });
}

const endedLines = (facts: CustomerFacts): Disagreement[] =>
  plansThatAre('ended', facts).map((plan) =>
    aboutPlan(plan, `its line ${plan.msisdn ?? ''} has ended at Freebit, or is not known there`),
  );

/** A service that an Order made has its line in the registry, or is that Order's finding. */
const missingLines = (facts: CustomerFacts): Disagreement[] =>
  plansThatAre('no-line', facts)
    .filter(({ service }) => {
      const { type, isPlan } = classify(service, facts.productKinds);
      const isSimPlan = type === 'SIM' && isPlan && canOwnLine(service, facts.productKinds);
      return isSimPlan && service.recurringAmount > 0 && !orderKeyOf(service);
    })
    .map((plan) => aboutPlan(plan, 'it is a SIM plan that has no line and names no number'));

const contestedLines = (facts: CustomerFacts): Disagreement[] =>
  plansThatAre('contested', facts).map(({ service, msisdn = '', rivalIds = [] }) => {
    const ids = [service.id, ...rivalIds].sort((a, b) => a - b);
    return {
      records: { msisdn },
      detail: `The line ${msisdn} can have one owner, but WHMCS service ${service.id} bills it and is not alone. The services are: ${ids.join(', ')}.`,
    };
  });

const unownedLines = (facts: CustomerFacts): Disagreement[] => [
  ...plansThatAre('several-numbers', facts).map((plan) =>
    aboutPlan(plan, `it names several numbers: ${numbersNamedBy(plan.service).join(', ')}`),
  ),
  ...plansThatAre('former-owner', facts).map((plan) =>
    aboutPlan(plan, 'its number is live on another SIM, or has gone to another service'),
  ),
  // Staff suspend the line of a Suspended service themselves.
  ...plansThatAre('not-live', facts)
    .filter(({ service }) => service.status !== 'Suspended')
    .map((plan) => aboutPlan(plan, 'Freebit shows its line as neither live nor ended')),
];

export const LINE_KINDS = {
  'line-unbilled': {
    title: 'A live line is not billed',
    advice:
      'If the customer keeps the line, make its service Active, or give it to another service with `kaitsu assign-line NUMBER SERVICE`. If not, save the service as Terminated, or end the line at Freebit.',
    check: unbilledLines,
  },
  'line-ended': {
    title: 'An ended line is still billed',
    advice:
      'If the line was cancelled or ported out, end the service and its add-ons in WHMCS. If the number is wrong, name the right one with `kaitsu assign-line NUMBER SERVICE`.',
    check: endedLines,
  },
  'line-missing': {
    title: 'A billed SIM plan has no line',
    advice: 'Name its line with `kaitsu assign-line NUMBER SERVICE`, or end the service in WHMCS.',
    check: missingLines,
  },
  'line-contested': {
    title: 'Several services claim one line',
    advice:
      'End each service that should not bill the line, or correct its number. If the one that is left is not the owner yet, run `kaitsu assign-line NUMBER SERVICE`.',
    check: contestedLines,
  },
  'line-unowned': {
    title: 'A billed plan may not own its line',
    advice:
      "Ask Freebit whose line it is. If it is this customer's, run `kaitsu assign-line NUMBER SERVICE`. If not, end the service in WHMCS.",
    check: unownedLines,
  },
} satisfies Record<string, Kind>;
