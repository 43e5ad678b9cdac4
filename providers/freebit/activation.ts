import { z } from 'zod';
import type { PortIn } from '../../domain/input/sim.ts';
import type { CardRequest, EsimRequest, SimRequest } from '../../domain/orders/sim-request.ts';
import { ProviderError } from '../call.ts';
import type { FreebitApi, MasterAccount } from './api.ts';
import { CARD, IDENTITY_FIELD, NEW_ACCOUNT_FIELD, OVERWRITE_FLAG } from './unconfirmed.ts';
import { accepted, OFF, ON, SIM_KINDS, talkOption } from './wire.ts';

/** What names a port-in that is queued at Freebit. */
export interface QueuedPortIn {
  msisdn: string;
  productNumber: string;
  reservationNumber?: string;
}

const SEMI_BLACK_CARD = '10';
const PORT_IN_CANCELLED = '60';

// Without a number nobody can find the line, so such a reply counts as no answer.
const newLineReply = z
  .object({ [NEW_ACCOUNT_FIELD]: z.string().regex(/^0\d{10,13}$/) })
  .transform((reply) => reply[NEW_ACCOUNT_FIELD]);

const compact = (date: string): string => date.replaceAll('-', '');

const fullWidth = (reading: string): string => reading.replaceAll(' ', '\u3000');

const simKind = ({ hasVoice }: SimRequest): string => (hasVoice ? SIM_KINDS.voice : SIM_KINDS.data);

const subscriber = (portIn: PortIn) => ({
  lastnameKanji: portIn.lastName,
  firstnameKanji: portIn.firstName,
  lastnameZenKana: fullWidth(portIn.lastNameKana),
  firstnameZenKana: fullWidth(portIn.firstNameKana),
  gender: portIn.gender === 'F' ? 'W' : portIn.gender,
  birthday: compact(portIn.dateOfBirth),
});

const mnp = (portIn: PortIn) => ({
  reserveNumber: portIn.reservationNumber,
  reserveExpireDate: compact(portIn.expiryDate),
  ...subscriber(portIn),
});

const masterFields = (master?: MasterAccount) => ({
  createType: master && !master.password ? 'add' : 'new',
  masterAccount: master?.name,
  masterPassword: master?.password,
});

const esimFields = (sim: EsimRequest, master?: MasterAccount) => ({
  ...masterFields(master),
  aladinOperated: OFF,
  eid: sim.eid,
  planCode: sim.planCode,
  simKind: simKind(sim),
});

const cardFields = (sim: CardRequest, master?: MasterAccount) => ({
  ...masterFields(master),
  [CARD.account]: sim.card.msisdn,
  [CARD.productNumber]: sim.card.productNumber,
  [CARD.planCode]: sim.planCode,
  [CARD.simKind]: simKind(sim),
});

export function activation(api: FreebitApi) {
  const { master } = api.settings;

  return {
    /** Returns the new line's number. */
    addEsim: (sim: EsimRequest): Promise<string> =>
      api.write('/mvno/esim/addAcnt/', { addKind: 'N', ...esimFields(sim, master) }, newLineReply),

    portInToEsim: (sim: EsimRequest, portIn: PortIn): Promise<void> =>
      api.write(
        '/mvno/esim/addAcnt/',
        { addKind: 'M', ...esimFields(sim, master), account: portIn.phone, mnp: mnp(portIn) },
        accepted,
      ),

    addCard: (sim: CardRequest): Promise<void> =>
      api.write(
        '/master/addAcnt/',
        { ...cardFields(sim, master), relationCode: master?.relationCode },
        accepted,
      ),

    /**
     * Freebit's answer for a card with nothing queued is not known, so any result code but an outage's passes.
     * If the entry is still there, the overwrite that follows is refused.
     */
    async cancelQueuedPortIn({ msisdn, productNumber, reservationNumber }: QueuedPortIn): Promise<void> {
      const mnp = reservationNumber && { method: SEMI_BLACK_CARD, reserveNumber: reservationNumber };
      const request = { account: msisdn, productNumber, state: PORT_IN_CANCELLED, mnp };
      await api.write('/mvno/semiblack/changeState/', request, accepted).catch((error: unknown) => {
        if (!(error instanceof ProviderError && ['refused', 'unresolved'].includes(error.fault.kind)))
          throw error;
      });
    },

    queuePortIn: ({ card }: CardRequest, portIn: PortIn, { overwrite = false } = {}): Promise<void> =>
      api.write(
        '/mvno/semiblack/addTempAcnt/',
        {
          account: portIn.phone,
          productNumber: card.productNumber,
          mnp: { method: SEMI_BLACK_CARD, ...mnp(portIn) },
          ...(overwrite && { [OVERWRITE_FLAG]: ON }),
        },
        accepted,
      ),

    completePortIn: (sim: CardRequest): Promise<void> =>
      api.write('/mvno/semiblack/addAcnt/', { aladinOperated: OFF, ...cardFields(sim, master) }, accepted),

    registerVoice: (account: string, { voice, portIn }: SimRequest): Promise<void> =>
      api.write(
        '/mvno/talkoption/addOrder/',
        {
          account,
          userConfirmed: ON,
          talkOption: talkOption({ voiceMailEnabled: false, callWaitingEnabled: false, ...voice }),
          [IDENTITY_FIELD]: portIn && subscriber(portIn),
        },
        accepted,
      ),
  };
}
