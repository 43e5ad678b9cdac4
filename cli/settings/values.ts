// The kinds of value that settings have. Each reads what was meant, or says in plain words what it takes.
export * from './values/addresses.ts';
export * from './values/basic.ts';
export * from './values/files.ts';
