import { join, partsOf, type ResolvedCase, type Setpoints } from '../assets/registry.js';
import type { Schedule } from '../result/schedule.js';

export function toSchedule(plant: ResolvedCase, setpoints: Setpoints): Schedule {
  const schedule: Schedule = {};
  // A provider of reserve gets an entry from two kinds.
  for (const [key, entry] of partsOf('physics').flatMap((physics) =>
    Object.entries(physics.toSchedule(plant, setpoints)),
  )) {
    schedule[key] = { ...schedule[key], ...entry };
  }
  return schedule;
}

export function fromSchedule(plant: ResolvedCase, schedule: Schedule): Setpoints {
  return join(partsOf('physics').map((physics) => physics.fromSchedule(plant, schedule))) as Setpoints;
}
