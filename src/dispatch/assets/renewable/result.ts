import { total } from '../../../core/numbers.js';
import { eachPeriod, type Horizon } from '../../parts/horizon.js';
import type { Curtailment, CurtailmentTotals, PlantCurtailment } from '../../result/result.js';
import type { LinkPlant } from '../link/physics.js';
import { periodsAtLimit } from '../link/result.js';
import type { RenewablePlant, RenewableSetpoints } from './physics.js';

function totals(availableMwh: number, curtailedMwh: number, linkFullMwh: number): CurtailmentTotals {
  const rate = availableMwh > 0 ? curtailedMwh / availableMwh : 0;
  return { availableMwh, curtailedMwh, rate, linkFullMwh, noUseMwh: curtailedMwh - linkFullMwh };
}

function combined(plants: PlantCurtailment[]): CurtailmentTotals {
  const sum = (field: keyof CurtailmentTotals) => total(plants.map((plant) => plant[field]));
  return totals(sum('availableMwh'), sum('curtailedMwh'), sum('linkFullMwh'));
}

export function measureCurtailment(
  plant: Horizon & RenewablePlant & LinkPlant,
  setpoints: RenewableSetpoints,
): { curtailment: Curtailment } {
  const energyMwh = (powerMw: Iterable<number>) => total(powerMw) * plant.stepHours;
  const linkIsFull = plant.links.map((link) => periodsAtLimit(plant, link, setpoints));
  const plants = plant.renewables.map(({ key, kind, link, availableMw }, index): PlantCurtailment => {
    const curtailedMw = eachPeriod(plant, (t) => Math.max(0, availableMw[t]! - setpoints.renewableMw[index]![t]!));
    const linkFullMw = curtailedMw.map((mw, t) => (linkIsFull[link]?.[t] ? mw : 0));
    const energies = totals(energyMwh(availableMw), energyMwh(curtailedMw), energyMwh(linkFullMw));
    return { key, kind, ...energies, curtailedMw, linkFullMw };
  });
  const ofKind = (kind: PlantCurtailment['kind']) => combined(plants.filter((source) => source.kind === kind));
  return { curtailment: { total: combined(plants), wind: ofKind('wind'), pv: ofKind('pv'), plants } };
}
