import { isClosed, type Service } from '../../domain/billing.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { allKinds, type ProductKind } from '../../domain/catalog.ts';
import { candidateOf, rivalsOf, type Adoption, type Candidate } from '../../domain/lines/adoption.ts';
import { billingMisfit, CLIENT_CLOSED, type Misfit } from '../../domain/lines/fit.ts';
import { ENDED_STATUSES, endsLine, type Operation, type Subscription } from '../../domain/lines/operation.ts';
import { isCurrent, type Ownership } from '../../domain/lines/ownership.ts';
import type { Dependencies } from '../dependencies.ts';

export interface LineService {
  subscription: Subscription;
  status: string;
  /** False once the line has left, when only the billing is still to be ended. */
  hasLine?: boolean;
  /** The service has ended, and no other has taken its line over. */
  isUnbilled: boolean;
}

export function productKindActivities({ salesforce, store }: Dependencies<'salesforce'>) {
  const cached = (key: string, fetch: () => Promise<ProductKind[]>) =>
    store.cache.read({ key, tags: [cacheTags.catalog], lifetime: 'until-dropped', fetch });
  return {
    listProductKinds: async (): Promise<ProductKind[]> =>
      allKinds(
        await cached('catalog', salesforce.listProducts),
        await cached('product-kinds', salesforce.listProductKinds),
      ),
  };
}

export function candidateActivities({ freebit, store }: Dependencies<'freebit'>) {
  return {
    async considerCandidate(candidate: Candidate): Promise<Adoption | undefined> {
      const verdict = await store.lineRegistry.consider(candidate, freebit.findLine);
      return typeof verdict === 'string' ? undefined : verdict;
    },
  };
}

export function ownershipActivities({ whmcs, store }: Dependencies<'whmcs'>) {
  const { lineRegistry, lineOperations } = store;

  async function readOwner(serviceId: number, msisdn?: string) {
    const service = await whmcs.findService(serviceId);
    const known = await lineRegistry.lineOf(serviceId, msisdn);
    return { service, ownership: known && service ? await lineRegistry.noteService(known, service) : known };
  }

  /**
   * Staff may have made a new service for the line. One that has, or had, a line of its own is no such heir,
   * and neither is another client's older service, which can only name the number's previous line.
   * Without the catalog, any product may be a plan.
   */
  async function hasHeir(service: Service, { msisdn }: Ownership, catalog?: ProductKind[]): Promise<boolean> {
    const near = [
      ...(await whmcs.listServices({ clientid: service.clientId })),
      ...(await whmcs.listServices({ domain: msisdn })).filter(({ id }) => id > service.id),
    ];
    const plans = catalog ? near : near.map((other) => ({ ...other, configuredType: 'SIM' as const }));
    const rivals = rivalsOf({ msisdn, serviceId: service.id }, plans, catalog ?? []);
    const owners = await lineRegistry.ofServices(rivals.map(({ id }) => id));
    return rivals.some(({ id }) => !owners.some(({ serviceId }) => serviceId === id));
  }

  return {
    /** Undefined for a service that has its line already, or can have none. */
    async findCandidate(serviceId: number, catalog: ProductKind[]): Promise<Candidate | undefined> {
      const known = await lineRegistry.lineOf(serviceId);
      const service = isCurrent(known) ? undefined : await whmcs.findService(serviceId);
      const candidate = service && candidateOf(service, known, catalog);
      return typeof candidate === 'string' ? undefined : candidate;
    },

    /** WHMCS cannot search notes or custom fields, so this reads every service. */
    async adoptUnlessContested(adoption: Adoption, catalog: ProductKind[]): Promise<void> {
      if (rivalsOf(adoption, await whmcs.listServices({}), catalog).length === 0)
        await lineRegistry.adopt(adoption);
    },

    /** Undefined if the service has no line, and nothing is left to do about the one that it had. */
    async findLineService(serviceId: number, catalog?: ProductKind[]): Promise<LineService | undefined> {
      const { service, ownership } = await readOwner(serviceId);
      if (!service || !ownership) return undefined;
      const { clientId, status } = service;
      const hasEnded = ENDED_STATUSES.includes(status);
      if (ownership.endReason === 'reassigned') return undefined;
      if (ownership.endReason && (await lineOperations.hasEndedLine(ownership))) return undefined;
      const user = await store.users.findByClient(clientId);
      return {
        subscription: { serviceId, clientId, msisdn: ownership.msisdn, sfAccountId: user?.sfAccountId },
        status,
        hasLine: isCurrent(ownership),
        isUnbilled: hasEnded && !(isCurrent(ownership) && (await hasHeir(service, ownership, catalog))),
      };
    },

    /** Undefined if the change still fits its service, or its `process` is past the point of no return. */
    async findMisfit(
      operation: Operation,
      process: string,
      catalog: ProductKind[],
    ): Promise<Misfit | undefined> {
      if ((await store.processes.standing(process)).progress === 'irreversible') return undefined;
      const { serviceId, msisdn } = operation.subscription;
      const lastPlanChange = await lineOperations.lastPlanChange(operation);
      const priceChanges =
        operation.kind === 'change-plan' ? await store.settlements.changesOf([serviceId]) : [];
      const misfit = billingMisfit(operation, {
        ...(await readOwner(serviceId, msisdn)),
        catalog,
        lastPlanChange,
        repricedTo: priceChanges.findLast(({ kind }) => kind === 'change')?.productId,
      });
      if (misfit || endsLine(operation.kind)) return misfit;
      return isClosed(await whmcs.getClient(operation.subscription.clientId)) ? CLIENT_CLOSED : undefined;
    },
  };
}

export type ProductKindActivities = ReturnType<typeof productKindActivities>;
export type CandidateActivities = ReturnType<typeof candidateActivities>;
export type OwnershipActivities = ReturnType<typeof ownershipActivities>;
