import { z } from 'zod';
import { CARD, NEW_ACCOUNT_FIELD, OVERWRITE_FLAG, STATES } from '../../providers/freebit/unconfirmed.ts';
import { tokyoToday } from '../time.ts';
import type { Carrier } from './carrier.ts';
import { masterFields, masterOf } from './master-accounts.ts';
import {
  account,
  flag,
  FreebitError,
  idleLine,
  NO_VOICE_OPTIONS,
  planCode,
  refusal,
  UNSUPPORTED_REQUEST,
  write,
  type Fields,
  type Operations,
} from './wire.ts';

/** Freebit's answer for a card with nothing queued is not known, so this is a code that no client lists. */
const NOTHING_QUEUED = '799';

const date = z.string().regex(/^\d{8}$/);
const kana = z.string().regex(/^[ァ-ヾ\u3000]+$/);
const eid = z.string().regex(/^\d{32}$/);
const productNumber = z.string().regex(/^[A-Z]{2}\d{13}$/);
const simKind = z.enum(['E0', 'E2', 'E3']);

const mnp = z.object({
  reserveNumber: z.string().regex(/^\d{10}$/),
  reserveExpireDate: date
    .refine((expiry) => expiry >= tokyoToday().replaceAll('-', ''), 'The reservation has expired')
    .optional(),
  lastnameKanji: z.string().min(1),
  firstnameKanji: z.string().min(1),
  lastnameZenKana: kana,
  firstnameZenKana: kana,
  gender: z.enum(['M', 'W', 'C']),
  birthday: date,
});

const esim = z.object({ aladinOperated: flag.default('20'), eid });
const newEsim = esim.extend({
  ...masterFields.shape,
  simKind,
  planCode: planCode.default(''),
  contractLine: z.enum(['4G', '5G']).default('4G'),
});

const esimRequest = z.discriminatedUnion('addKind', [
  newEsim.extend({ addKind: z.literal('N') }),
  newEsim.extend({ addKind: z.literal('M'), simKind: z.literal('E0'), account, mnp }),
  esim.extend({ addKind: z.literal('R'), account, reissue: z.object({ oldEid: eid }) }),
]);

const cardRequest = z
  .looseObject({})
  .transform((body): unknown => ({
    master: body,
    ...Object.fromEntries(Object.entries(CARD).map(([name, field]) => [name, body[field]])),
  }))
  .pipe(z.object({ master: masterFields, account, productNumber, planCode, simKind }));

const queueRequest = z
  .looseObject({})
  .transform((body): unknown => ({ ...body, overwrite: body[OVERWRITE_FLAG] }))
  .pipe(
    z.object({ account, productNumber, mnp: mnp.extend({ method: flag }), overwrite: flag.default('20') }),
  );

const stateRequest = z.object({
  account,
  productNumber,
  state: z.literal('60'),
  mnp: z.object({ method: z.literal('10'), reserveNumber: mnp.shape.reserveNumber }).optional(),
});

function checkFree(carrier: Carrier, number: string): void {
  const line = carrier.find(number);
  if (line && line.state !== STATES.cancelled) throw refusal('The account exists already');
}

function addCard(
  carrier: Carrier,
  { master, ...card }: z.output<typeof cardRequest>,
  more: object = {},
): Fields {
  checkFree(carrier, card.account);
  if (carrier.all().some((line) => line.productNumber === card.productNumber))
    throw refusal('The card is used');
  carrier.add({ ...card, ...masterOf(carrier, master), eid: '', contractLine: '4G', ...more });
  return {};
}

export const activationOperations: Operations = {
  // Nothing ties a request to an earlier one: a repeat makes a second line, or voids the profile just issued.
  '/mvno/esim/addAcnt/': write(esimRequest, (carrier, request) => {
    if (request.aladinOperated === '10' && request.addKind !== 'N')
      throw new FreebitError(UNSUPPORTED_REQUEST, 'aladinOperated 10 needs addKind N');
    if (request.addKind === 'R') {
      const line = idleLine(carrier, request.account);
      if (!line.eid) throw refusal('The line has no eSIM');
      carrier.editLater(line, {
        eid: request.eid,
        iccid: carrier.newIccid(),
        reissues: (line.reissues ?? 0) + 1,
      });
      return {};
    }
    const { eid, simKind, planCode, contractLine } = request;
    const values = {
      eid,
      simKind,
      planCode,
      contractLine,
      ...masterOf(carrier, request),
      ...(simKind === 'E0' && { talkOption: NO_VOICE_OPTIONS }),
    };
    if (request.addKind === 'N') return { [NEW_ACCOUNT_FIELD]: carrier.add(values).account };
    checkFree(carrier, request.account);
    carrier.add({ ...values, account: request.account, mnp: request.mnp });
    return {};
  }),

  '/master/addAcnt/': write(cardRequest, (carrier, card) => {
    if (carrier.hasUserManagement() && !card.master.relationCode) throw refusal('relationCode is required');
    return addCard(carrier, card);
  }),

  '/mvno/semiblack/addTempAcnt/': write(
    queueRequest,
    (carrier, { account, productNumber, mnp, overwrite }) => {
      checkFree(carrier, account);
      const ofCard = [...carrier.queuedPortIns.values()].filter(
        (each) => each.productNumber === productNumber,
      );
      const earlier = [carrier.queuedPortIns.get(account) ?? [], ofCard].flat();
      if (earlier.some(({ isCancelled }) => !isCancelled))
        throw refusal('A port-in is queued for this number or card');
      if (earlier.length > 0 && overwrite !== '10')
        throw refusal('A cancelled port-in is replaced only by an overwrite');
      carrier.queuedPortIns.put(account, { productNumber, mnp });
      return {};
    },
  ),

  '/mvno/semiblack/changeState/': write(stateRequest, (carrier, { account, productNumber, mnp }) => {
    const queued = carrier.queuedPortIns.get(account);
    if (queued?.productNumber !== productNumber || queued.isCancelled)
      throw new FreebitError(NOTHING_QUEUED, 'No port-in is queued for this card');
    if (mnp && mnp.reserveNumber !== queued.mnp.reserveNumber) throw refusal('Another reservation is queued');
    carrier.queuedPortIns.put(account, { ...queued, isCancelled: true });
    return {};
  }),

  '/mvno/semiblack/addAcnt/': write(cardRequest, (carrier, card) => {
    const queued = carrier.queuedPortIns.get(card.account);
    if (queued?.productNumber !== card.productNumber || queued.isCancelled)
      throw refusal('No port-in is queued for this card');
    addCard(carrier, card, { mnp: queued.mnp, state: STATES.active });
    carrier.queuedPortIns.delete(card.account);
    return {};
  }),
};
