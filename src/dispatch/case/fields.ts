export * from '../fields/rules.js';
export type { Outage } from '../fields/common.js';
