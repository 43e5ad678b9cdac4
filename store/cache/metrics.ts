import { Counter } from 'prom-client';

const counter = (name: string, help: string) =>
  new Counter({ name: `kaitsu_cache_${name}_total`, help, labelNames: ['kind'] });

const COUNTERS = {
  hit: counter('hits', 'Reads that cost no provider call'),
  miss: counter('misses', 'Reads that went to a provider'),
  drop: counter('drops', 'Tags dropped'),
};

/** Counts by what precedes the first colon of a key or tag, so that no label names a customer. */
export function count(event: keyof typeof COUNTERS, name: string): void {
  COUNTERS[event].inc({ kind: name.split(':', 1)[0] });
}

async function byKind(event: keyof typeof COUNTERS): Promise<Map<string, number>> {
  const { values } = await COUNTERS[event].get();
  return new Map(values.map(({ labels, value }) => [String(labels.kind), value]));
}

/** What this process has counted since it started. */
export async function tally() {
  const [hits, misses, drops] = await Promise.all([byKind('hit'), byKind('miss'), byKind('drop')]);
  const kinds = [...new Set([...hits.keys(), ...misses.keys()])];
  return {
    reads: Object.fromEntries(
      kinds.map((kind) => [kind, { hits: hits.get(kind) ?? 0, misses: misses.get(kind) ?? 0 }]),
    ),
    drops: [...drops.values()].reduce((sum, each) => sum + each, 0),
  };
}
