import type { Service } from '../domain/billing.ts';
import { attemptKey, orderIdOf, type Attempt } from '../domain/ids.ts';
import { adoptionOf, type Adoption, type Candidate, type Obstacle } from '../domain/lines/adoption.ts';
import { notedSim } from '../domain/lines/copies.ts';
import type { Line } from '../domain/lines/line.ts';
import type { Operation } from '../domain/lines/operation.ts';
import {
  hasSim,
  isCurrent,
  whyLost,
  type EndReason,
  type Ownership,
  type Sim,
} from '../domain/lines/ownership.ts';
import type { Database } from './connections.ts';
import type { LineOwnership, Prisma } from './generated/client.ts';

type Where = Prisma.LineOwnershipWhereInput;
type Holder = Pick<Candidate, 'serviceId' | 'clientId'>;
type Tables = Pick<Database, 'lineOwnership'>;

const toOwnership = (row: LineOwnership): Ownership => ({
  id: row.id,
  msisdn: row.msisdn,
  serviceId: row.serviceId ?? undefined,
  clientId: row.clientId ?? undefined,
  sfOrderId: row.sfOrderId ?? undefined,
  eid: row.eid ?? undefined,
  iccid: row.iccid ?? undefined,
  startedAt: row.startedAt.getTime(),
  endedAt: row.endedAt?.getTime(),
  endReason: (row.endReason ?? undefined) as EndReason | undefined,
});

const CURRENT = { endedAt: null };

const CURRENT_THEN_NEWEST: Prisma.LineOwnershipOrderByWithRelationInput[] = [
  { endedAt: { sort: 'desc', nulls: 'first' } },
  { id: 'desc' },
];

async function end({ lineOwnership }: Tables, where: Where, endReason: EndReason): Promise<void> {
  await lineOwnership.updateMany({
    where: { ...where, ...CURRENT },
    data: { endedAt: new Date(), endReason },
  });
}

function reads({ lineOwnership }: Tables) {
  const all = async (where: Where, take?: number): Promise<Ownership[]> =>
    (await lineOwnership.findMany({ where, orderBy: CURRENT_THEN_NEWEST, take })).map(toOwnership);
  const latest = async (where: Where): Promise<Ownership | undefined> => (await all(where, 1))[0];

  return {
    /** The number's current owner, or the Order that has claimed it. */
    ownerOf: (msisdn: string) => latest({ msisdn, ...CURRENT }),

    /** The service's current line, or else the last that it had. With `msisdn`, only of that number. */
    lineOf: (serviceId: number, msisdn?: string) => latest({ serviceId, msisdn }),

    claimOf: (attempt: Attempt) => latest({ attemptKey: attemptKey(attempt) }),

    /** Current rows come first, and then the ended ones, newest first. */
    ofServices: (serviceIds: number[]) => all({ serviceId: { in: serviceIds } }),
    ofNumbers: (numbers: string[]) => all({ msisdn: { in: numbers } }),
    ofOrders: (sfOrderIds: string[]) => all({ sfOrderId: { in: sfOrderIds } }),
    ofClients: (clientIds: number[]) => all({ clientId: { in: clientIds } }),

    /** Every hold on each number that one of these services has had. */
    async historyOf(serviceIds: number[]): Promise<Ownership[]> {
      const held = await all({ serviceId: { in: serviceIds } });
      return all({ msisdn: { in: held.map(({ msisdn }) => msisdn) } });
    },
  };
}

/** Keeps the registry in step with what Freebit and WHMCS show. */
function sightings(db: Database) {
  async function reissuedSims({ serviceId, msisdn }: Ownership): Promise<Sim[]> {
    const reissues = await db.lineOperation.findMany({
      where: { serviceId, kind: 'reissue-esim', status: { in: ['running', 'completed'] } },
    });
    return reissues.flatMap(({ operation, lineBefore }) => {
      const before = lineBefore as Line | null;
      const { newEid } = operation as unknown as Operation<'reissue-esim'>;
      return before?.msisdn === msisdn ? [before, { eid: newEid }] : [];
    });
  }

  async function amend(ownership: Ownership, data: Sim & { clientId?: number }): Promise<Ownership> {
    const fields = Object.keys(data) as (keyof typeof data)[];
    if (fields.every((field) => (data[field] ?? ownership[field]) === ownership[field])) return ownership;
    return toOwnership(await db.lineOwnership.update({ where: { id: ownership.id }, data }));
  }

  return {
    /** A line moves with its service to another client. One registered by the upgrade may lack its SIM. */
    noteService: async (ownership: Ownership, service: Service): Promise<Ownership> =>
      isCurrent(ownership)
        ? amend(ownership, { clientId: service.clientId, ...(!hasSim(ownership) && notedSim(service)) })
        : ownership,

    /** Freebit does not know the number. An Order's claim stands, since its line is yet to come. */
    noteUnknown: ({ id }: Ownership): Promise<void> =>
      end(db, { id, serviceId: { not: null } }, 'line-ended'),

    /** Where not even its service's notes name the SIM, it is the one that the owner's first use finds. */
    noteFirstUse: async (ownership: Ownership, { eid, iccid }: Line): Promise<Ownership> =>
      hasSim(ownership) ? ownership : amend(ownership, { eid, iccid }),

    /**
     * Ends the ownership if the line has ended or is on another SIM, and returns it as it then is.
     * Read the ownership before the line, or an old reading could end a new owner's hold.
     */
    noteLine: async (ownership: Ownership, line: Line): Promise<Ownership> => {
      // Until an Order's line is live, Freebit may still show the number's previous one.
      if (!isCurrent(ownership) || ownership.serviceId === undefined) return ownership;
      const reason = whyLost(ownership, line) && whyLost(ownership, line, await reissuedSims(ownership));
      const sim = { eid: line.eid, iccid: line.iccid };
      // Anyone's reading comes here, so it cannot show an unknown SIM to be the owner's.
      if (!reason) return hasSim(ownership) ? amend(ownership, sim) : ownership;
      if (!hasSim(ownership)) await amend(ownership, sim);
      await end(db, { id: ownership.id }, reason);
      return { ...ownership, endedAt: Date.now(), endReason: reason };
    },
  };
}

function adoptions(db: Database) {
  const { ownerOf, lineOf } = reads(db);
  const { noteLine } = sightings(db);

  /** So that the service is never taken for the owner of the number's next line. */
  async function rememberEnded(
    { msisdn, serviceId, clientId }: Pick<Candidate, 'msisdn' | 'serviceId' | 'clientId'>,
    line?: Line,
  ): Promise<void> {
    const now = new Date();
    const life = { startedAt: now, endedAt: now, endReason: 'line-ended' };
    await db.lineOwnership.create({
      data: { msisdn, serviceId, clientId, eid: line?.eid, iccid: line?.iccid, ...life },
    });
  }

  return {
    rememberEnded,

    /** Weighs a candidate against the registry and one reading of the line, and records an end that this shows. */
    async consider(
      candidate: Candidate,
      readLine: (msisdn: string) => Promise<Line | undefined>,
    ): Promise<Adoption | Obstacle> {
      const { msisdn, serviceId, isBilled } = candidate;
      const [registered, former] = await Promise.all([ownerOf(msisdn), lineOf(serviceId, msisdn)]);
      const line = await readLine(msisdn);
      const owner = registered && line ? await noteLine(registered, line) : registered;
      const verdict = adoptionOf(candidate, { line, former, owner: isCurrent(owner) ? owner : undefined });
      // A billed service's number that Freebit does not know may only be yet to come.
      if (verdict === 'ended' && !former && (line ?? !isBilled)) await rememberEnded(candidate, line);
      return verdict;
    },

    /** For an adoption with no rivals. Undefined if another service has got the number meanwhile. */
    async adopt({ msisdn, serviceId, clientId, line, replaces }: Adoption): Promise<Ownership | undefined> {
      await db.$transaction(async (tx) => {
        if (replaces) await end(tx, { id: replaces.id }, 'reassigned');
        const data = { msisdn, serviceId, clientId, eid: line.eid, iccid: line.iccid, startedAt: new Date() };
        await tx.lineOwnership.createMany({ data, skipDuplicates: true });
      });
      const owner = await ownerOf(msisdn);
      return owner?.serviceId === serviceId ? owner : undefined;
    },

    /** On staff's word, whoever had the number, and whichever line the service had. */
    assign: ({ msisdn, eid, iccid }: Line, { serviceId, clientId }: Holder): Promise<void> =>
      db.$transaction(async (tx) => {
        const held = { msisdn, serviceId };
        const data = { clientId, eid: eid ?? null, iccid: iccid ?? null };
        if ((await tx.lineOwnership.updateMany({ where: { ...held, ...CURRENT }, data })).count > 0) return;
        await end(tx, { OR: [{ msisdn }, { serviceId }] }, 'reassigned');
        await tx.lineOwnership.create({ data: { ...held, ...data, startedAt: new Date() } });
      }),
  };
}

function claims(db: Database) {
  const claimBy = (attempt: Attempt): Where => ({ attemptKey: attemptKey(attempt), serviceId: null });

  return {
    /**
     * Claims a number for an Order's open attempt, unless it has an owner other than `previous`, whose line has gone.
     * With a new owner, the earlier ones' waiting changes are withdrawn, but for those that will end their billing.
     */
    claim: (msisdn: string, attempt: Attempt, previous?: Ownership): Promise<void> =>
      db.$transaction(async (tx) => {
        if (previous) await end(tx, { id: previous.id }, 'passed-on');
        // Staff may have corrected the number while no run was open.
        await tx.lineOwnership.deleteMany({ where: { ...claimBy(attempt), msisdn: { not: msisdn } } });
        const now = new Date();
        const claimed = await tx.$executeRaw`
          INSERT INTO line_ownerships (msisdn, "sfOrderId", "attemptKey", "startedAt")
          SELECT ${msisdn}, ${orderIdOf(attempt)}, ${attemptKey(attempt)}, ${now} FROM processes
          WHERE id = ${attempt.process} AND generation = ${attempt.generation} AND state <> 'undoing' FOR SHARE
          ON CONFLICT DO NOTHING`;
        if (claimed === 0) return;
        await tx.$executeRaw`
          UPDATE line_operations SET status = 'withdrawn', "endedAt" = ${now}
          WHERE status = 'scheduled' AND kind NOT IN ('cancel', 'terminate')
            AND operation #>> '{subscription,msisdn}' = ${msisdn}`;
      }),

    /** For an attempt that is being undone, which can claim nothing more. */
    async release(attempt: Attempt): Promise<void> {
      await db.lineOwnership.deleteMany({ where: claimBy(attempt) });
    },

    /** Gives an Order's line to its plan's service. A repeat changes nothing. */
    completeClaim: (
      sfOrderId: string,
      { serviceId, clientId }: Holder,
      { msisdn, eid, iccid }: Line,
    ): Promise<void> =>
      db.$transaction(async (tx) => {
        const where = { sfOrderId, msisdn, serviceId: null, ...CURRENT };
        if ((await tx.lineOwnership.count({ where })) === 0) return;
        await end(tx, { serviceId, msisdn: { not: msisdn } }, 'reassigned');
        await tx.lineOwnership.updateMany({ where, data: { serviceId, clientId, eid, iccid } });
      }),
  };
}

/** Who owns each line. The database allows one current owner for a number, and one current line for a service. */
export const lineRegistry = (db: Database) => ({
  ...reads(db),
  ...sightings(db),
  ...adoptions(db),
  ...claims(db),
});
