// The values that Freebit's requests and replies share.
import { z } from 'zod';
import type { VoiceOptions } from '../../domain/lines/line.ts';
import { ROAMING_FLAG } from './unconfirmed.ts';

export const ON = '10';
export const OFF = '20';

export const SIM_KINDS = { voice: 'E0', data: 'E2', dataAndSms: 'E3' };

export const flag = (isOn: boolean | undefined): string | undefined =>
  isOn === undefined ? undefined : isOn ? ON : OFF;

/** An option that is left out stays as it is. */
export const talkOption = (voice: VoiceOptions): object => ({
  voiceMail: flag(voice.voiceMailEnabled),
  callWaiting: flag(voice.callWaitingEnabled),
  [ROAMING_FLAG]: flag(voice.internationalRoamingEnabled),
});

/** For a write whose reply says only that Freebit has taken it. */
export const accepted = z.unknown().transform((): void => undefined);
