import type { AssetSchedule } from './names.js';

/** By asset key, with `grid` for the connection. Loads and links decide nothing and have no entry. */
export type Schedule = Record<string, AssetSchedule>;
