// How a run learns whether a service owns a line.
import { patched } from '@temporalio/workflow';
import type { LineService } from '../../activities/lines/ownership.ts';
import { ENDED_STATUSES, operationKey, type Operation } from '../../domain/lines/operation.ts';
import type { ProductKind } from '../../domain/catalog.ts';
import { refusal } from '../runtime/index.ts';
import { freebit, portal, salesforce, whmcs } from './steps.ts';

/** False for a run that began before the registry. Its activities still ask the registry before each send. */
export const usesRegistry = (): boolean => patched('line-registry');

/** Registers a line that Kaitsu did not activate, if it is clearly this service's. */
async function adoptLine(serviceId: number, catalog: ProductKind[]): Promise<void> {
  const candidate = await whmcs.findCandidate(serviceId, catalog);
  const adoption = candidate && (await freebit.considerCandidate(candidate));
  if (adoption) await whmcs.adoptUnlessContested(adoption, catalog);
}

/** A service and its line, which is adopted first if need be. */
export async function readLineService(serviceId: number): Promise<LineService | undefined> {
  if (!usesRegistry()) return whmcs.findLineService(serviceId);
  if (await portal.hasLine(serviceId)) {
    // This goes on while Salesforce is down, unless only the catalog can tell a new plan from an add-on.
    const service = await whmcs.findLineService(serviceId);
    if (!service || service.isUnbilled || !ENDED_STATUSES.includes(service.status)) return service;
  }
  const catalog = await salesforce.listProductKinds();
  await adoptLine(serviceId, catalog);
  return whmcs.findLineService(serviceId, catalog);
}

/** The saga that makes one `part` of an operation. */
export const processOf = (operation: Operation, part: string): string => `${operationKey(operation)}.${part}`;

/** Refuses a change that no longer fits its service, for as long as this `part` of it has not gone to Freebit. */
export async function checkStillFits(operation: Operation, part: string): Promise<void> {
  if (!usesRegistry()) return;
  const { serviceId } = operation.subscription;
  const hasLine = await portal.hasLine(serviceId);
  // Most changes go on while Salesforce is down.
  const needsCatalog = !hasLine || (operation.kind === 'change-plan' && !operation.from);
  const catalog = needsCatalog ? await salesforce.listProductKinds() : [];
  if (!hasLine) await adoptLine(serviceId, catalog);
  const misfit = await whmcs.findMisfit(operation, processOf(operation, part), catalog);
  if (misfit) throw refusal(misfit.code, misfit.detail);
}
