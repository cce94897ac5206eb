import type { CaseHvdcLink } from '../assets/link/fields.js';
import type { CaseRenewablePlant } from '../assets/renewable/fields.js';
import type { CaseFile } from '../case/case-file.js';
import type { Schedule } from '../result/schedule.js';
import { outageFlags, valueAt, type Inspection } from './inspection.js';

/** Power lost to a plant's own outage was never available, so it is not curtailment. */
function availableMw(caseFile: CaseFile, plant: CaseRenewablePlant): number[] {
  return outageFlags(caseFile, plant.outages).map((out, t) => (out ? 0 : valueAt(plant.availableMw, t)));
}

/** Eq. 6 and 13. */
export function checkRenewablePlant(plant: CaseRenewablePlant, inspection: Inspection): void {
  const { key } = plant;
  const within = inspection.limitsOf(key);
  const available = availableMw(inspection.caseFile, plant);
  inspection.schedule[key]!.powerMw!.forEach((mw, t) => {
    within('availability', t, 'the output in MW', mw, 0, available[t]!);
    if (plant.hvdcLink === undefined) inspection.supplyMw[t]! += mw;
    inspection.book(key, 'renewableOperating', plant.operatingCost * mw * inspection.hours);
    inspection.book(key, 'curtailmentPenalty', plant.curtailmentPenalty * (available[t]! - mw) * inspection.hours);
  });
}

interface LinkFlow {
  capacityMw: number[];
  availableMw: number[];
  sentMw: number[];
}

function linkFlow(caseFile: CaseFile, link: CaseHvdcLink, schedule: Schedule): LinkFlow {
  const plants = [...caseFile.windFarms, ...caseFile.pvPlants].filter((plant) => plant.hvdcLink === link.key);
  const capacityMw = outageFlags(caseFile, link.outages).map((out, t) => (out ? 0 : valueAt(link.capacityMw, t)));
  const total = (parts: number[][]) => capacityMw.map((_, t) => parts.reduce((sum, part) => sum + part[t]!, 0));
  return {
    capacityMw,
    availableMw: total(plants.map((plant) => availableMw(caseFile, plant))),
    sentMw: total(plants.map((plant) => schedule[plant.key]!.powerMw!)),
  };
}

export function checkLink(link: CaseHvdcLink, inspection: Inspection): void {
  const within = inspection.limitsOf(link.key);
  const flow = linkFlow(inspection.caseFile, link, inspection.schedule);
  const riseMw = (link.rampUpMwPerHour ?? Infinity) * inspection.hours;
  const fallMw = (link.rampDownMwPerHour ?? Infinity) * inspection.hours;
  let previousMw = link.initialMw;
  let lowestReachableMw = link.initialMw ?? 0;
  flow.sentMw.forEach((mw, t) => {
    within('linkCapacity', t, 'the power sent in MW', mw, -Infinity, flow.capacityMw[t]!);
    // The ramp gives way only as far as even the fastest descent from initialMw could not have kept it.
    const allowedFallMw = Math.max(fallMw, lowestReachableMw - Math.min(flow.capacityMw[t]!, flow.availableMw[t]!));
    if (previousMw !== undefined) {
      within('linkRamp', t, 'the change of flow in MW', mw - previousMw, -allowedFallMw, riseMw);
    }
    inspection.supplyMw[t]! += (1 - link.lossFraction) * mw;
    lowestReachableMw = Math.max(0, lowestReachableMw - allowedFallMw);
    previousMw = mw;
  });
}
