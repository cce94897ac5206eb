import type { CaseFile, CaseTrajectory } from '../case/case-file.js';

/** The ordinary case with the numbers of one trajectory, or without one, with its own. */
export function trajectoryCase(caseFile: CaseFile, trajectory?: CaseTrajectory): CaseFile {
  const { trajectories, risk, ...ordinary } = caseFile;
  if (!trajectory) return ordinary;
  const withAvailability = (plants: CaseFile['windFarms']) =>
    plants.map((plant) => ({ ...plant, availableMw: trajectory.availableMw[plant.key] ?? plant.availableMw }));
  return {
    ...ordinary,
    windFarms: withAvailability(caseFile.windFarms),
    pvPlants: withAvailability(caseFile.pvPlants),
    loads: caseFile.loads.map((load) => ({ ...load, demandMw: trajectory.demandMw[load.key] ?? load.demandMw })),
  };
}

/** The ordinary case whose numbers a result's own `schedule` is for. */
export function scheduledCase(caseFile: CaseFile, uncertainty?: { scheduleTrajectory: number | null }): CaseFile {
  return trajectoryCase(caseFile, caseFile.trajectories?.[uncertainty?.scheduleTrajectory ?? -1]);
}

/** Scaled to add up to exactly 1, which a case need only do to six digits. */
export function probabilitiesOf({ trajectories = [] }: CaseFile): number[] {
  const total = trajectories.reduce((sum, { probability }) => sum + probability, 0);
  return trajectories.map(({ probability }) => probability / total);
}
