import type { Physics } from '../../parts/behaviour.js';
import type { Horizon } from '../../parts/horizon.js';
import type { CaseLoad } from './fields.js';

export interface LoadCase {
  loads: CaseLoad[];
}

/** Loads decide nothing; the plant knows only their sums. */
export const loadPhysics: Physics<LoadCase, Pick<Horizon, 'demandMw' | 'reserveMw'>, object> = {
  resolve: ({ loads }, timeline) => ({
    demandMw: timeline.total(loads.map((load) => timeline.values(load.demandMw))),
    reserveMw: timeline.total(loads.map((load) => timeline.values(load.upwardReserveMw))),
  }),
  toSchedule: () => ({}),
  fromSchedule: () => ({}),
};
