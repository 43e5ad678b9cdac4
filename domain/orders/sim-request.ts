import type { PortIn } from '../input/sim.ts';
import type { VoiceOptions } from '../lines/line.ts';

export interface SimPlan {
  planCode: string;
  hasVoice: boolean;
  /** The options that the order's add-ons pay for. */
  voice: VoiceOptions;
  portIn?: PortIn;
}

export interface EsimRequest extends SimPlan {
  eid: string;
}

export interface CardRequest extends SimPlan {
  /** `msisdn` is the ported number, or else the card's own. */
  card: { productNumber: string; msisdn: string; iccid?: string };
}

export type SimRequest = EsimRequest | CardRequest;
