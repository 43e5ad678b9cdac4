// Runs inside the instrumented bundle, and passes out of the sandbox which of Istanbul's counters have moved.
import { proxySinks } from '@temporalio/workflow';

const { coverage } = proxySinks();

export function interceptors() {
  const reported = new Set();
  function concludeActivation(input, next) {
    const reached = Object.values(globalThis.__coverage__).flatMap(({ path, s, b }) => [
      ...Object.entries(s).flatMap(([id, hits]) => (hits ? `${path} statement ${id}` : [])),
      ...Object.entries(b).flatMap(([id, arms]) =>
        arms.flatMap((hits, arm) => (hits ? `${path} branch ${id}.${arm}` : [])),
      ),
    ]);
    coverage.reached(reached.filter((key) => !reported.has(key) && reported.add(key)));
    return next(input);
  }
  return { internals: [{ concludeActivation }] };
}
