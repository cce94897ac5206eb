import { total } from '../../../core/numbers.js';
import { eachPeriod, type Horizon } from '../../parts/horizon.js';
import type { Curtailment, CurtailmentTotals, PlantCurtailment } from '../../result/result.js';
import type { PlaceFlows } from '../place/physics.js';
import { isAtLimit } from '../place/result.js';
import type { RenewablePlant, RenewableSetpoints } from './physics.js';

function totals(availableMwh: number, curtailedMwh: number, linkFullMwh: number, siteFullMwh: number) {
  const rate = availableMwh > 0 ? curtailedMwh / availableMwh : 0;
  const noUseMwh = curtailedMwh - linkFullMwh - siteFullMwh;
  return { availableMwh, curtailedMwh, rate, linkFullMwh, siteFullMwh, noUseMwh };
}

function combined(plants: PlantCurtailment[]): CurtailmentTotals {
  const sum = (field: keyof CurtailmentTotals) => total(plants.map((plant) => plant[field]));
  return totals(sum('availableMwh'), sum('curtailedMwh'), sum('linkFullMwh'), sum('siteFullMwh'));
}

export function measureCurtailment(
  plant: Horizon & RenewablePlant,
  { renewableMw, placeMw }: RenewableSetpoints & PlaceFlows,
): { curtailment: Curtailment } {
  const energyMwh = (powerMw: Iterable<number>) => total(powerMw) * plant.stepHours;
  const plants = plant.renewables.map(({ key, kind, availableMw }, index): PlantCurtailment => {
    const at = plant.placeOf.get(key) ?? -1;
    const place = plant.places[at];
    const curtailedMw = eachPeriod(plant, (t) => Math.max(0, availableMw[t]! - renewableMw[index]![t]!));
    const dueTo = (cause: 'link' | 'site') =>
      curtailedMw.map((mw, t) => (mw > 0 && place?.kind === cause && isAtLimit(place, placeMw[at]!, t, 1) ? mw : 0));
    const [linkFullMw, siteFullMw] = [dueTo('link'), dueTo('site')];
    const energies = totals(
      energyMwh(availableMw),
      energyMwh(curtailedMw),
      energyMwh(linkFullMw),
      energyMwh(siteFullMw),
    );
    return { key, kind, place: place?.key ?? null, ...energies, curtailedMw, linkFullMw, siteFullMw };
  });
  const ofKind = (kind: PlantCurtailment['kind']) => combined(plants.filter((source) => source.kind === kind));
  return { curtailment: { total: combined(plants), wind: ofKind('wind'), pv: ofKind('pv'), plants } };
}
