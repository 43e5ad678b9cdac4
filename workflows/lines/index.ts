export { assignLine } from './assignment.ts';
export { cancelLine, terminateLine } from './cancellation.ts';
export { changeLineFeatures } from './features.ts';
export { mobileLine } from './line.ts';
export { changeLinePlan } from './plan.ts';
export { reissueEsim } from './reissue.ts';
export { followService } from './service-events.ts';
export { sweepLines } from './sweep.ts';
export { topUpLine } from './top-up.ts';
