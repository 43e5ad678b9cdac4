export type { LineSettings } from '../../../domain/line-changes.ts';
