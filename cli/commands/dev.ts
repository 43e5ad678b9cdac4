import { withStack } from '../stack/index.ts';

export function run({ servicesOnly = false }: { servicesOnly?: boolean }): Promise<void> {
  return withStack({ servicesOnly }, ({ ended }) => {
    console.log('Kaitsu is ready. Ctrl-C stops it.');
    return ended;
  });
}
