import { loadPostcodes } from '../postcodes.ts';
import { accessSettings } from '../settings/access.ts';
import { isProduction } from '../settings/general.ts';
import type { Settings } from '../settings/schema.ts';
import { unless, warning, type Check, type Installation, type Remark } from './check.ts';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

function resetLinkProblems(settings: Settings): Remark[] {
  if (!isProduction(settings.NODE_ENV)) return [];
  const { hostname, host } = new URL(accessSettings(settings).passwordResetUrl);
  const problem = `A password reset mail would link to ${host}. Set PASSWORD_RESET_URL, or put the portal's origin first in PORTAL_ORIGINS.`;
  const isChosen = Boolean(settings.PASSWORD_RESET_URL ?? settings.PORTAL_ORIGINS[0]);
  return unless(!LOOPBACK.test(hostname), isChosen ? warning(problem) : problem);
}

function postcodeFileCheck(path: string): Check {
  return {
    name: 'Postcode file',
    run() {
      loadPostcodes(path);
      return [];
    },
  };
}

export const settingChecks = ({ settings, warnings = [] }: Installation): Check[] => [
  { name: 'Settings', run: () => [...warnings.map(warning), ...resetLinkProblems(settings)] },
  ...(settings.POSTCODE_FILE ? [postcodeFileCheck(settings.POSTCODE_FILE)] : []),
];
