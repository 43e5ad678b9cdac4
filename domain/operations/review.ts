import { isLive } from '../billing.ts';
import { servicesOfOrder, type CustomerFacts } from './facts.ts';
import { findingKey, type Finding, type NewFinding } from './finding.ts';
import { FINDING_KINDS, type FindingKind } from './kinds/index.ts';
import { nameRecords, type Records } from './records.ts';

/** The stages in which an order's run is making or undoing something. */
const WORKING_STAGES = ['running', 'undoing', 'awaiting-carrier'];

/** The Orders that are not known to be Activated and have left a trace. Only their runs can tell if they are in hand. */
export function unfinishedOrderIds(facts: CustomerFacts): string[] {
  const activated = facts.orders.filter(({ activationStatus }) => activationStatus === 'Activated');
  const ids = [
    ...facts.orders
      .filter(
        (order) => order.activationStatus === 'Activating' || servicesOfOrder(order, facts).some(isLive),
      )
      .map(({ id }) => id),
    ...facts.ownerships.flatMap(({ sfOrderId, endReason }) => (sfOrderId && !endReason ? [sfOrderId] : [])),
  ];
  return [...new Set(ids)].filter((id) => !activated.some((order) => order.id === id));
}

/** The records that an Order's open run accounts for. One that waits after an undo accounts for none. */
export function recordsInHand(sfOrderId: string, stage: string, facts: CustomerFacts): Records[] {
  const order = facts.orders.find(({ id }) => id === sfOrderId);
  if (order && order.activationStatus !== 'Activating' && !WORKING_STAGES.includes(stage)) return [];
  return [
    { sfOrderId },
    ...(order ? servicesOfOrder(order, facts) : []).map(({ id }) => ({ serviceId: id })),
    ...facts.ownerships
      .filter((row) => row.sfOrderId === sfOrderId)
      .map(({ serviceId, msisdn }) => ({ serviceId, msisdn })),
  ];
}

/** Whether a finding would name one of these records. */
export function touches(unsettled: Records[]): (records: Records) => boolean {
  const names = new Set(unsettled.flatMap(nameRecords));
  return (records) => nameRecords(records).some((name) => names.has(name));
}

/** How a customer's facts bear on its findings. */
export interface Review {
  /** Disagreements that have no finding yet. */
  fresh: NewFinding[];
  /** Disagreements that have one. */
  lasting: NewFinding[];
  /** Findings whose records agree again. */
  mended: Finding[];
  /** Findings whose kind the facts are too few for. */
  unchecked: Finding[];
  /** Findings that name an unsettled record. */
  withheld: Finding[];
}

/** `unsettled` are the records that are in hand or could not be read. They neither open a finding nor close one. */
export function review(facts: CustomerFacts, known: Finding[], unsettled: Records[]): Review {
  const { clientId, login, orders } = facts;
  const sfAccountId = login?.sfAccountId ?? orders[0]?.accountId;
  const isUnsettled = touches(unsettled);
  const found = new Map<string, NewFinding>();
  const checked = new Set<FindingKind>();
  for (const kind of Object.keys(FINDING_KINDS) as FindingKind[]) {
    const disagreements = FINDING_KINDS[kind].check?.(facts);
    if (disagreements) checked.add(kind);
    for (const disagreement of disagreements ?? []) {
      const finding = { ...disagreement, kind, clientId, sfAccountId };
      if (!isUnsettled(finding.records)) found.set(findingKey(finding), finding);
    }
  }

  const isKnown = (finding: NewFinding): boolean => known.some(({ key }) => key === findingKey(finding));
  const unseen = known.filter(({ kind, key }) => FINDING_KINDS[kind].check && !found.has(key));
  const settled = unseen.filter(({ records }) => !isUnsettled(records));
  return {
    fresh: [...found.values()].filter((finding) => !isKnown(finding)),
    lasting: [...found.values()].filter(isKnown),
    mended: settled.filter(({ kind }) => checked.has(kind)),
    unchecked: settled.filter(({ kind }) => !checked.has(kind)),
    withheld: unseen.filter(({ records }) => isUnsettled(records)),
  };
}
