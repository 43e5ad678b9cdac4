// Loaded into the API and the worker before their own code.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers/promises';
import v8 from 'node:v8';
import { Script } from 'node:vm';
import argon2 from 'argon2';
import pg from 'pg';
import { offsetIn, shiftDate } from './shifted-date.js';

shiftDate(offsetIn(process.env.YEAR_CLOCK_FILE));

// A year has thousands of sign-ins, and at their real cost they would take most of its time.
const CHEAP = { memoryCost: 1024, timeCost: 2, parallelism: 1 };
const { hash, needsRehash } = argon2;
argon2.hash = (password, options) => hash(password, { ...options, ...CHEAP });
argon2.needsRehash = (digest, options) => needsRehash(digest, { ...options, ...CHEAP });

// The SDK watches each call into workflow code for a deadlock, and Node starts and joins a thread to do that.
const { runInContext } = Script.prototype;
Script.prototype.runInContext = function (context, options) {
  return runInContext.call(this, context, { ...options, timeout: undefined });
};

// The SDK takes a stack trace at each promise in workflow code, for a query that nobody makes here.
// Before Node.js 24, AsyncLocalStorage needs such a hook too, and Node's own calls must get theirs.
const { createHook } = v8.promiseHooks;
v8.promiseHooks.createHook = (hooks) => {
  const [, , caller] = new Error().stack.split('\n');
  return caller.includes('@temporalio') ? () => {} : createHook(hooks);
};

// Postgres would spend about a third of its time on parsing and planning the same few statements.
const statementNames = new Map();
const { query } = pg.Client.prototype;
pg.Client.prototype.query = function (statement, ...rest) {
  const { text, values } = statement;
  if (!values?.length) return query.call(this, statement, ...rest);
  if (!statementNames.has(text)) statementNames.set(text, `year-${statementNames.size}`);
  return query.call(this, { ...statement, name: statementNames.get(text) }, ...rest);
};

// The worker keeps its heap small, at the cost of collecting often.
v8.setFlagsFromString = () => {};

// The audit rests after each call in real time, which no clock can skip, and nobody else is waiting here.
const { setTimeout: sleep } = timers;
timers.setTimeout = async (...how) => (new Error().stack.includes('thenRest') ? undefined : sleep(...how));
syncBuiltinESMExports();
