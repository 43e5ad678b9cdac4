import type { Kind } from './kind.ts';

export const LINE_KINDS = {
  'line-contested': {
    title: 'Several plans bill one line',
    advice:
      'End each plan that should not bill the line, or correct its number. To name the owner, run `kaitsu assign-line NUMBER SERVICE`.',
  },
} satisfies Record<string, Kind>;
