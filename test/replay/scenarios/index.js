// Every file beside this one exports scenarios by name: the ways through the workflows that no flow of the fault
// matrix takes by itself. The export says what a scenario needs:
//
//   shared   A stack that others use at the same time.
//   alone    A stack on which nothing else is going on.
//   clock    A time-skipping server of its own, as `stack.clock`.
//
// A scenario is `async (stack, keep)`. `keep(run, state, errorCode?)` waits as `reaches` does, and adds the run's
// history to the replay set, with that of the run that it continues.
import { readdirSync } from 'node:fs';

const files = readdirSync(new URL('.', import.meta.url)).filter((file) => file !== 'index.js');

export const SCENARIOS = [];
for (const file of files) {
  for (const [needs, scenarios] of Object.entries(await import(`./${file}`)))
    SCENARIOS.push(...Object.entries(scenarios).map(([name, play]) => ({ name, needs, play })));
}
