import type { CaseFile, CaseHvdcLink } from '../case/case-file.js';
import type { Curtailment, CurtailmentTotals, Emissions, LinkFlows, PlantCurtailment } from '../result/result.js';
import type { Schedule } from './schedule.js';
import { TOLERANCE } from '../verify/inspection.js';
import { availableMw, linkFlow, type LinkFlow } from '../verify/renewables.js';

export interface ScheduleMeasures {
  curtailment: Curtailment;
  links: LinkFlows[];
  emissions: Emissions;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

function totals(availableMwh: number, curtailedMwh: number, linkFullMwh: number): CurtailmentTotals {
  const rate = availableMwh > 0 ? curtailedMwh / availableMwh : 0;
  return { availableMwh, curtailedMwh, rate, linkFullMwh, noUseMwh: curtailedMwh - linkFullMwh };
}

function combined(plants: PlantCurtailment[]): CurtailmentTotals {
  const total = (field: keyof CurtailmentTotals) => sum(plants.map((plant) => plant[field]));
  return totals(total('availableMwh'), total('curtailedMwh'), total('linkFullMwh'));
}

/** Whether the link could not have carried more: it is at its capacity, or held by a ramp from or to a neighbour. */
function atLimit(link: CaseHvdcLink, { sentMw, capacityMw }: LinkFlow, hours: number): boolean[] {
  return sentMw.map((mw, t) => {
    const afterRiseMw = (sentMw[t - 1] ?? link.initialMw ?? Infinity) + (link.rampUpMwPerHour ?? Infinity) * hours;
    const beforeFallMw = (sentMw[t + 1] ?? Infinity) + (link.rampDownMwPerHour ?? Infinity) * hours;
    return mw >= Math.min(capacityMw[t]!, afterRiseMw, beforeFallMw) - TOLERANCE;
  });
}

/** Curtailment, link flows and emissions of a schedule that has passed the verifier. */
export function measureSchedule(caseFile: CaseFile, schedule: Schedule): ScheduleMeasures {
  const hours = caseFile.stepMinutes / 60;
  const linkIsFull = new Map<string | undefined, boolean[]>();
  const links = caseFile.hvdcLinks.map((link): LinkFlows => {
    const flow = linkFlow(caseFile, link, schedule);
    linkIsFull.set(link.key, atLimit(link, flow, hours));
    const { capacityMw, sentMw } = flow;
    const deliveredMw = sentMw.map((mw) => mw * (1 - link.lossFraction));
    return { key: link.key, capacityMw, sentMw, deliveredMw, lossesMwh: sum(sentMw) * link.lossFraction * hours };
  });

  const plants = [...caseFile.windFarms, ...caseFile.pvPlants].map((plant, index): PlantCurtailment => {
    const available = availableMw(caseFile, plant);
    const curtailedMw = schedule[plant.key]!.powerMw!.map((mw, t) => Math.max(0, available[t]! - mw));
    const linkFullMw = curtailedMw.map((mw, t) => (linkIsFull.get(plant.hvdcLink)?.[t] ? mw : 0));
    return {
      key: plant.key,
      kind: index < caseFile.windFarms.length ? 'wind' : 'pv',
      ...totals(sum(available) * hours, sum(curtailedMw) * hours, sum(linkFullMw) * hours),
      curtailedMw,
      linkFullMw,
    };
  });
  const ofKind = (kind: PlantCurtailment['kind']) => combined(plants.filter((plant) => plant.kind === kind));

  const byAsset = caseFile.gasUnits.flatMap(({ key, emissionsTonnesPerMwh: rate }) =>
    rate === undefined ? [] : [{ key, tonnes: rate * sum(schedule[key]!.powerMw!) * hours }],
  );
  return {
    curtailment: { total: combined(plants), wind: ofKind('wind'), pv: ofKind('pv'), plants },
    links,
    emissions: { totalTonnes: sum(byAsset.map((unit) => unit.tonnes)), byAsset },
  };
}
