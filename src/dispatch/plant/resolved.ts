export type { ResolvedCommitment, ResolvedGasUnit } from '../assets/gas/physics.js';
export type { ResolvedGrid } from '../assets/grid/physics.js';
export type { ResolvedInterruptibleLoad } from '../assets/interruptible/physics.js';
export type { ResolvedLink } from '../assets/link/physics.js';
export type { ResolvedCase } from '../assets/registry.js';
export type { ResolvedRenewable } from '../assets/renewable/physics.js';
export type { ResolvedStorage } from '../assets/storage/physics.js';
