import { clamp } from '../../core/numbers.js';
import { listAssets, type CheckedAssets, type ListedAsset } from '../assets/kinds.js';
import { resolveLink, resolveSite, type Behind } from '../assets/place/physics.js';
import { placeKeyOf } from '../fields/common.js';
import type { Flow } from '../fields/declaration.js';
import type { PerPeriodValue } from '../fields/rules.js';
import type { Timeline } from '../parts/horizon.js';
import type { Placing } from '../parts/places.js';

const UNSTEERED = ['loads', 'windFarms', 'pvPlants'];
const SIGNS: Record<Flow['role'], number> = { supply: 1, draw: -1, demand: -1, unused: 0 };

/** What some assets add up to, read from their kinds' declarations alone. */
function sumUp(assets: ListedAsset[], timeline: Timeline): Behind {
  const none = () => timeline.values();
  const [demandMw, leastMw, mostMw, idleMw] = [none(), none(), none(), none()];
  const members = assets.map(({ kind, key, values }) => {
    const out = timeline.out(values.outages as Parameters<Timeline['out']>[0]);
    let t = 0;
    const valueOf = (field: string) => {
      const value = values[field] as PerPeriodValue | undefined;
      return typeof value === 'object' ? value[t]! : (value ?? 0);
    };
    for (; t < timeline.periods; t++) {
      const [least, most] = out[t] ? [0, 0] : (kind.powerRange?.(valueOf, values) ?? [-Infinity, Infinity]);
      leastMw[t]! += least;
      mostMw[t]! += most;
      idleMw[t]! += clamp(0, least, most);
      if (kind.slot === 'loads') demandMw[t]! += valueOf('demandMw');
    }
    const flows = Object.entries(kind.schedule.quantities).flatMap(([name, { from, flow }]): [string, number][] =>
      flow && from === 'decision' ? [[name, SIGNS[flow.role]]] : [],
    );
    return { key, flows };
  });
  const isSteered = assets.some(({ kind }) => !UNSTEERED.includes(kind.slot));
  return { members, isSteered, demandMw, leastMw, mostMw, idleMw };
}

/** The places of a case, and which asset stands behind which. */
export function resolvePlaces(assets: Partial<CheckedAssets>, timeline: Timeline): Placing {
  const { hvdcLinks = [], sites = [], loads = [] } = assets;
  const indexOf = new Map([...hvdcLinks, ...sites].map(({ key }, index) => [key, index]));
  const behind = Array.from(indexOf, (): ListedAsset[] => []);
  const placeOf = new Map<string, number>();
  for (const asset of indexOf.size > 0 ? listAssets(assets) : []) {
    const index = indexOf.get(placeKeyOf(asset.values) ?? '');
    if (index === undefined) continue;
    behind[index]!.push(asset);
    placeOf.set(asset.key, index);
  }
  const sums = (key: string) => sumUp(behind[indexOf.get(key)!]!, timeline);
  const unplaced = loads.filter(({ key }) => !placeOf.has(key));
  return {
    places: [
      ...hvdcLinks.map((link) => resolveLink(link, sums(link.key), timeline)),
      ...sites.map((site) => resolveSite(site, sums(site.key), timeline)),
    ],
    placeOf,
    unplacedDemandMw: timeline.total(unplaced.map((load) => timeline.values(load.demandMw))),
  };
}
