import { join, partsOf, type ResolvedCase, type Setpoints } from '../assets/registry.js';
import type { Schedule } from '../result/schedule.js';

export function toSchedule(plant: ResolvedCase, setpoints: Setpoints): Schedule {
  return join(partsOf('physics').map((physics) => physics.toSchedule(plant, setpoints)));
}

export function fromSchedule(plant: ResolvedCase, schedule: Schedule): Setpoints {
  return join(partsOf('physics').map((physics) => physics.fromSchedule(plant, schedule))) as Setpoints;
}
