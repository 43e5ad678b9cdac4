export { settleServices } from './upkeep.ts';
