import { listAssets } from '../assets/kinds.js';
import type { CaseFile } from '../case/case-file.js';
import type { LinkFlows, PlaceFlow, PlacePrices, PlaceResult, SolvedResult } from '../result/result.js';

export const UNPRICED_PLACE: PlacePrices = { marginalPrices: null, importValuePerMw: null, exportValuePerMw: null };

/** A settlement has no prices, and what release 1.0.0 stored has only links. */
export type PlacedPlan = Pick<SolvedResult, 'curtailment'> & {
  links: LinkFlows[];
  places?: (PlaceFlow & Partial<PlacePrices>)[];
};

function linkAsPlace(caseFile: CaseFile, { key, capacityMw, sentMw, deliveredMw }: LinkFlows): PlaceFlow {
  return {
    key,
    kind: 'link',
    assets: listAssets(caseFile).flatMap((asset) => (asset.values.hvdcLink === key ? asset.key : [])),
    importLimitMw: capacityMw.map(() => 0),
    exportLimitMw: capacityMw,
    flowMw: sentMw,
    lossMw: sentMw.map((mw, t) => mw - deliveredMw[t]!),
  };
}

/** Each site and link, with the curtailment that is due to it. */
export function placesOf(caseFile: CaseFile, plan: PlacedPlan): (PlaceResult & { curtailedMw: number[] })[] {
  const plants = new Map(plan.curtailment.plants.map((plant) => [plant.key, plant]));
  return (plan.places ?? plan.links.map((link) => linkAsPlace(caseFile, link))).map((place) => {
    const dueMw = place.assets.flatMap((key) => {
      const plant = plants.get(key);
      return plant ? [place.kind === 'link' ? plant.linkFullMw : plant.siteFullMw] : [];
    });
    const curtailedMw = place.flowMw.map((_, t) => dueMw.reduce((sum, mw) => sum + mw[t]!, 0));
    return { ...UNPRICED_PLACE, ...place, curtailedMw };
  });
}
