// Every file beside this one exports `flows`, a list of:
//
//   name
//   prepare(stack)               Makes a person (see newPerson and seedCustomer) ready for the flow.
//   start(stack, person)         Sends the flow's request, and resolves at any answer. It is called again, as a
//                                customer would try again, if the flow has ended without `isDone`.
//   isDone(held, person)         Whether the providers hold the flow's result. `held` is person.holdings().
//   judge(held, person, stuck)   What is wrong with that; falsy entries are dropped. `stuck` says that a run is at
//                                needs-operator, which excuses half-made work but never a duplicate.
//   resolution(held, person)?    What an operator would send as `resolve` after asking the provider.
//   undoneBy?                    A fault that makes the flow undo itself, so that its undos are tried too. With
//                                `arrange(stack, person)`, that is done instead, and the call named is the last good one.
//   isBystander(run)?            For open runs that are no sign of unfinished work, such as an idle entity.
//   settings?                    For its stack.
//
// The provider calls of a flow, and its runs, are found by watching it.
import { readdirSync } from 'node:fs';

const files = readdirSync(new URL('.', import.meta.url)).filter((file) => file !== 'index.js');

export const FLOWS = [];
for (const file of files) FLOWS.push(...(await import(`./${file}`)).flows);

export const flowNamed = (name) => FLOWS.find((flow) => flow.name === name);

/** For one stack that serves several flows. */
export const settingsOf = (flows) => Object.assign({}, ...flows.map(({ settings }) => settings));
