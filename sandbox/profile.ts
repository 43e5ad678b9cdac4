import { Router } from 'express';
import { z } from 'zod';
import { FREEBIT_SWITCHES } from './freebit/switches.ts';
import { staffBody } from './http.ts';
import { SALESFORCE_SWITCHES } from './salesforce/switches.ts';
import type { Switch } from './switch.ts';
import { WHMCS_SWITCHES } from './whmcs/switches.ts';

const DECLARED = { ...SALESFORCE_SWITCHES, ...WHMCS_SWITCHES, ...FREEBIT_SWITCHES };
export type SwitchName = keyof typeof DECLARED;

const SWITCHES: Record<string, Switch> = DECLARED;
const STRICT = Object.keys(SWITCHES).filter((name) => SWITCHES[name]?.strict);
const NAMES = ['plain', 'strict', ...Object.keys(SWITCHES)];

function switchesOf(names: string[]): string[] {
  const named = names.flatMap((name) => (name === 'plain' ? [] : name === 'strict' ? STRICT : [name]));
  return [...new Map(named.map((name) => [SWITCHES[name]?.group ?? name, name])).values()];
}

/** Reads `plain`, `strict`, switches, or any list of those. */
export const profileText = z
  .string()
  .transform((text) => text.toLowerCase().match(/[^\s,;]+/g) ?? [])
  .superRefine((names: string[], context) => {
    const unknown = names.filter((name) => !NAMES.includes(name));
    if (unknown.length > 0)
      context.addIssue(`has no switch ${unknown.join(', ')}. Choose from ${NAMES.join(', ')}`);
  })
  .transform(switchesOf);

/** How awkward the providers are. It can change while they run, as a real administrator's settings can. */
export class Profile {
  constructor(public on: string[]) {}

  has(name: SwitchName): boolean {
    return this.on.includes(name);
  }

  list(): (Switch & { name: string; isOn: boolean })[] {
    return Object.entries(SWITCHES).map(([name, entry]) => ({
      name,
      ...entry,
      isOn: this.on.includes(name),
    }));
  }
}

export function profileRoutes(profile: Profile): Router {
  return Router()
    .get('/sandbox/profile', (_request, response) => {
      response.json(profile.list());
    })
    .put('/sandbox/profile', (request, response) => {
      profile.on = staffBody(request, z.object({ profile: profileText })).profile;
      response.json(profile.list());
    });
}
