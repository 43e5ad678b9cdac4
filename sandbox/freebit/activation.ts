import { z } from 'zod';
import { CARD, NEW_ACCOUNT_FIELD, PORT_IN_STATE_FIELD, STATES } from '../../providers/freebit/unconfirmed.ts';
import { tokyoToday } from '../time.ts';
import type { Carrier } from './carrier.ts';
import {
  account,
  flag,
  FreebitError,
  idleLine,
  NO_SUCH_ACCOUNT,
  NO_VOICE_OPTIONS,
  planCode,
  refusal,
  UNSUPPORTED_REQUEST,
  write,
  type Fields,
  type Operations,
} from './wire.ts';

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
  .looseObject({ createType: z.enum(['new', 'add']) })
  .transform((body): unknown =>
    Object.fromEntries(Object.entries(CARD).map(([name, field]) => [name, body[field]])),
  )
  .pipe(z.object({ account, productNumber, planCode, simKind }));

function checkFree(carrier: Carrier, number: string): void {
  const line = carrier.find(number);
  if (line && line.state !== STATES.cancelled) throw refusal('The account exists already');
}

function addCard(carrier: Carrier, card: z.output<typeof cardRequest>, more: object = {}): Fields {
  checkFree(carrier, card.account);
  if (carrier.all().some((line) => line.productNumber === card.productNumber))
    throw refusal('The card is used');
  carrier.add({ ...card, eid: '', contractLine: '4G', ...more });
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
      ...(simKind === 'E0' && { talkOption: NO_VOICE_OPTIONS }),
    };
    if (request.addKind === 'N') return { [NEW_ACCOUNT_FIELD]: carrier.add(values).account };
    checkFree(carrier, request.account);
    carrier.add({ ...values, account: request.account, mnp: request.mnp });
    return {};
  }),

  '/master/addAcnt/': write(cardRequest, (carrier, card) => addCard(carrier, card)),

  '/mvno/semiblack/addTempAcnt/': write(
    z.object({ account, productNumber, mnp: mnp.extend({ method: flag }) }),
    (carrier, { account, ...portIn }) => {
      checkFree(carrier, account);
      if (carrier.queuedPortIns.get(account)) throw refusal('A port-in is queued for this number');
      carrier.queuedPortIns.put(account, portIn);
      return {};
    },
  ),

  '/mvno/semiblack/changeState/': write(
    z.object({ account, [PORT_IN_STATE_FIELD]: z.literal('60') }),
    (carrier, { account }) => {
      if (!carrier.queuedPortIns.get(account))
        throw new FreebitError(NO_SUCH_ACCOUNT, 'No port-in is queued');
      carrier.queuedPortIns.delete(account);
      return {};
    },
  ),

  '/mvno/semiblack/addAcnt/': write(cardRequest, (carrier, card) => {
    const queued = carrier.queuedPortIns.get(card.account);
    if (queued?.productNumber !== card.productNumber) throw refusal('No port-in is queued for this card');
    addCard(carrier, card, { mnp: queued.mnp, state: STATES.active });
    carrier.queuedPortIns.delete(card.account);
    return {};
  }),
};
