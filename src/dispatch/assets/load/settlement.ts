import type { Settlement } from '../../parts/behaviour.js';
import type { LoadCase } from './physics.js';

export const loadSettlement: Settlement<LoadCase, object, object> = {
  // Reserve is there to be used once the day has come.
  departure: ({ loads }) => ({ eased: { loads: loads.map((load) => ({ ...load, upwardReserveMw: undefined })) } }),
};
