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
