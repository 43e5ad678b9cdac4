export const NETWORK_TYPES = ['4G', '5G'] as const;
export type NetworkType = (typeof NETWORK_TYPES)[number];

export const VOICE_OPTIONS = [
  'voiceMailEnabled',
  'callWaitingEnabled',
  'internationalRoamingEnabled',
] as const;
export type VoiceOptions = Partial<Record<(typeof VOICE_OPTIONS)[number], boolean>>;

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
