// Every file beside this one, but customers.js, exports `faults` and perhaps `healthy`. A fault is:
//
//   name
//   kind           Of the finding that it must open. A list, if it opens several.
//   customer       Makes a person for whom all is well. See customers.js.
//   plant(person)  Breaks their records, with no hook.
//   mend(person)   Does what the kind's advice says.
//   hook?          The WHMCS event that must bring the same findings forward.
//   names(person)? What the Case must say.
//
// `healthy` holds, by name, more makers of people for whom the audit must find nothing.
import { readdirSync } from 'node:fs';

export const FAULTS = [];
export const HEALTHY = {};
for (const file of readdirSync(new URL('.', import.meta.url)).filter((name) => name !== 'index.js')) {
  const { faults = [], healthy } = await import(`./${file}`);
  FAULTS.push(...faults);
  Object.assign(HEALTHY, healthy);
}
