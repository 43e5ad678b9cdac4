export const PLAN_CODES = ['PASI_5G', 'PASI_10G', 'PASI_25G', 'PASI_50G'] as const;

export const NETWORK_TYPES = ['4G', '5G'] as const;
export type NetworkType = (typeof NETWORK_TYPES)[number];

export const VOICE_OPTIONS = [
  'voiceMailEnabled',
  'callWaitingEnabled',
  'internationalRoamingEnabled',
] as const;
export type VoiceOption = (typeof VOICE_OPTIONS)[number];
export type VoiceOptions = Partial<Record<VoiceOption, boolean>>;

export const OPTION_NAMES: Record<VoiceOption, string> = {
  voiceMailEnabled: 'Voice mail',
  callWaitingEnabled: 'Call waiting',
  internationalRoamingEnabled: 'International roaming',
};

const ADD_ON_NAMES: Partial<Record<VoiceOption, RegExp>> = {
  voiceMailEnabled: /VOICE[- ]?MAIL|留守番?電/i,
  callWaitingEnabled: /CALL[- ]?WAITING|キャッチホン/i,
};

/** The option that an add-on's SKU or name stands for. */
export const optionNamed = (name: string): VoiceOption | undefined =>
  VOICE_OPTIONS.find((option) => ADD_ON_NAMES[option]?.test(name));

/** A mobile line as Freebit reports it. What Freebit leaves out stays undefined. */
export interface Line extends VoiceOptions {
  msisdn: string;
  state: 'pending' | 'active' | 'cancelled' | 'unknown';
  iccid?: string;
  eid?: string;
  planCode?: string;
  hasVoice?: boolean;
  networkType?: NetworkType;
}

export interface Usage {
  usedTodayMb?: number;
  usedThisMonthMb?: number;
  remainingMb?: number;
}

export interface QuotaAddition {
  quotaCode?: string;
  quotaMb?: number;
  addedOn?: string;
}

/** Whether the line has each of these values. */
export const lineHas = (line: Line, values: Partial<Line>): boolean =>
  (Object.keys(values) as (keyof Line)[]).every((field) => line[field] === values[field]);

export const isVoicePlan = ({ planType = '' }: { planType?: string }): boolean => /voice/i.test(planType);
