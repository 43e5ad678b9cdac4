export * from './access/index.ts';
export * from './account/index.ts';
export * from './billing/index.ts';
export * from './desk/index.ts';
export * from './lines/index.ts';
export * from './operations/index.ts';
export * from './orders/index.ts';
