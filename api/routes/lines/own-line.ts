import { isClosed, type Service } from '../../../domain/billing.ts';
import { Refusal } from '../../../domain/faults.ts';
import { candidateOf, rivalsOf, type Obstacle } from '../../../domain/lines/adoption.ts';
import { numbersNamedBy } from '../../../domain/lines/copies.ts';
import { stateAllows, statusAllows } from '../../../domain/lines/fit.ts';
import type { Line } from '../../../domain/lines/line.ts';
import { ENDED_STATUSES, type OperationKind } from '../../../domain/lines/operation.ts';
import { isCurrent, type Ownership } from '../../../domain/lines/ownership.ts';
import type { ApiDependencies } from '../../context.ts';
import { cachedReads } from '../account/reads.ts';

export interface OwnLine {
  ownership: Ownership;
  line: Line;
}

/** `msisdn` is the number that the service had, or names. */
export interface NoLine {
  obstacle: Obstacle;
  msisdn?: string;
}

/** The one way from a service to its line. It asks the registry, and adopts a line on its first use. */
export function lineFinder(dependencies: ApiDependencies): (service: Service) => Promise<OwnLine | NoLine> {
  const { whmcs, freebit, store } = dependencies;
  const { lineRegistry } = store;
  const cached = cachedReads(dependencies);

  async function adopt(service: Service, former?: Ownership): Promise<OwnLine | Obstacle> {
    const candidate = candidateOf(service, former, await cached.kindsOf([service]));
    if (typeof candidate === 'string') return candidate;
    const adoption = await lineRegistry.consider(candidate, freebit.findLine);
    if (typeof adoption === 'string') return adoption;
    const services = await whmcs.listServices({});
    if (rivalsOf(adoption, services, await cached.kindsOf(services)).length > 0) return 'contested';
    const ownership = await lineRegistry.adopt(adoption);
    return ownership ? { ownership, line: adoption.line } : 'owned';
  }

  async function read(registered: Ownership): Promise<OwnLine | NoLine> {
    const { msisdn } = registered;
    const line = await freebit.findLine(msisdn);
    if (!line) return { obstacle: 'not-live', msisdn };
    const ownership = await lineRegistry.noteLine(await lineRegistry.noteFirstUse(registered, line), line);
    return isCurrent(ownership) ? { ownership, line } : { obstacle: 'ended', msisdn };
  }

  return async (service) => {
    const known = await lineRegistry.lineOf(service.id);
    const msisdn = known?.msisdn ?? numbersNamedBy(service)[0];
    if (!msisdn) return { obstacle: 'no-line' };
    if (ENDED_STATUSES.includes(service.status)) return { obstacle: 'ended', msisdn };
    if (isCurrent(known)) return read(await lineRegistry.noteService(known, service));
    const adopted = await adopt(service, known);
    return typeof adopted === 'string' ? { obstacle: adopted, msisdn } : adopted;
  };
}

/** Finds a service's line, if both are in a state that allows this kind of change. */
export function changeableLine(
  dependencies: ApiDependencies,
): (kind: OperationKind, service: Service) => Promise<Line> {
  const findLine = lineFinder(dependencies);
  return async (kind, service) => {
    if (kind !== 'cancel' && isClosed(await dependencies.whmcs.getClient(service.clientId)))
      throw new Refusal('CLIENT_CLOSED');
    const found = statusAllows(kind, service) && (await findLine(service));
    if (!found || 'obstacle' in found || !stateAllows(kind, found.line)) throw new Refusal('LINE_NOT_ACTIVE');
    return found.line;
  };
}
