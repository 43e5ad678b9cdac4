import { parseArgs } from 'node:util';

export const {
  values: { topology },
  positionals: chosenRows,
} = parseArgs({ options: { topology: { type: 'string', default: 'development' } }, allowPositionals: true });
