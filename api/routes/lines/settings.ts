export type LineSettings = object;
