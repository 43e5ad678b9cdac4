import { z } from 'zod';
import type { PortIn } from '../../domain/input/sim.ts';
import type { CardRequest, EsimRequest, SimRequest } from '../../domain/orders/sim-order.ts';
import { refusedWith } from '../call.ts';
import { NO_SUCH_ACCOUNT, type FreebitApi } from './api.ts';
import {
  CARD,
  CARD_CREATE_TYPE,
  IDENTITY_FIELD,
  NEW_ACCOUNT_FIELD,
  PORT_IN_STATE_FIELD,
} from './unconfirmed.ts';
import { accepted, OFF, ON, SIM_KINDS, talkOption } from './wire.ts';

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

const esimFields = (sim: EsimRequest) => ({
  aladinOperated: OFF,
  eid: sim.eid,
  planCode: sim.planCode,
  simKind: simKind(sim),
});

const cardFields = (sim: CardRequest) => ({
  createType: CARD_CREATE_TYPE,
  [CARD.account]: sim.card.msisdn,
  [CARD.productNumber]: sim.card.productNumber,
  [CARD.planCode]: sim.planCode,
  [CARD.simKind]: simKind(sim),
});

export function activation(api: FreebitApi) {
  return {
    /** Returns the new line's number. */
    addEsim: (sim: EsimRequest): Promise<string> =>
      api.write('/mvno/esim/addAcnt/', { addKind: 'N', ...esimFields(sim) }, newLineReply),

    portInToEsim: (sim: EsimRequest, portIn: PortIn): Promise<void> =>
      api.write(
        '/mvno/esim/addAcnt/',
        { addKind: 'M', ...esimFields(sim), account: portIn.phone, mnp: mnp(portIn) },
        accepted,
      ),

    addCard: (sim: CardRequest): Promise<void> => api.write('/master/addAcnt/', cardFields(sim), accepted),

    /** Succeeds if none is queued. */
    dropQueuedPortIn: (account: string): Promise<void> =>
      api
        .write(
          '/mvno/semiblack/changeState/',
          { account, [PORT_IN_STATE_FIELD]: PORT_IN_CANCELLED },
          accepted,
        )
        .catch((error: unknown) => {
          if (!refusedWith(error, NO_SUCH_ACCOUNT)) throw error;
        }),

    queuePortIn: ({ card: { productNumber } }: CardRequest, portIn: PortIn): Promise<void> =>
      api.write(
        '/mvno/semiblack/addTempAcnt/',
        { account: portIn.phone, productNumber, mnp: { method: SEMI_BLACK_CARD, ...mnp(portIn) } },
        accepted,
      ),

    completePortIn: (sim: CardRequest): Promise<void> =>
      api.write('/mvno/semiblack/addAcnt/', { aladinOperated: OFF, ...cardFields(sim) }, accepted),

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
