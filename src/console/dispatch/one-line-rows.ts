import { allAssets } from '../assets/kinds.js';
import { COLORS } from '../charts/colors.js';
import { sum } from '../text/numbers.js';
import { suppliedMw } from './asset-flows.js';
import type { Plan } from './result-query.js';

const MOST_PLACES = 12;
/** Beyond this many on one bar, assets are summed by kind. */
const MOST_ASSETS = 8;

export interface DrawnPlace {
  key: string;
  kind: string;
  assets: readonly string[];
  flowMw: readonly number[];
  lossMw: readonly number[];
  importLimitMw: readonly number[];
  exportLimitMw: readonly number[];
  marginalPrices: readonly (number | null)[] | null;
}

export interface Leaf {
  name: string;
  color: string;
  /** Towards the plant. */
  mw: number;
}

export interface Feeder {
  name: string;
  isLink: boolean;
  mw: number;
  lossMw: number;
  /** Of the direction in which it flows. */
  limitMw: number;
  price: number | null;
  leaves: Leaf[];
}

/** What the diagram shows of one period. `places` come with the most important first. */
export function oneLineRows(plan: Plan, places: readonly DrawnPlace[], period: number) {
  const names = new Map(allAssets(plan.version.assets).map(({ key, name }) => [key, name]));
  const placed = new Set(places.flatMap(({ key, assets }) => [key, ...assets]));
  const assets = allAssets(plan.schedule).filter(
    ({ kind }) => !kind.onlyKey && kind.quantities.some(({ flow }) => flow),
  );

  function leavesOf(members: typeof assets): Leaf[] {
    const mwOf = ({ kind, asset }: (typeof assets)[number]) => suppliedMw(kind, asset, period);
    if (members.length <= MOST_ASSETS) {
      return members.map((member) => ({
        name: names.get(member.key) ?? member.key,
        color: member.kind.color,
        mw: mwOf(member),
      }));
    }
    return [...new Set(members.map(({ kind }) => kind))].map((kind) => {
      const own = members.filter((member) => member.kind === kind);
      return { name: `${kind.many} (${own.length})`, color: kind.color, mw: sum(own.map(mwOf)) };
    });
  }

  const feeders = places.slice(0, MOST_PLACES).map((place): Feeder => {
    const mw = place.flowMw[period]!;
    return {
      ...{ name: names.get(place.key) ?? place.key, isLink: place.kind === 'HVDC_LINK', mw },
      lossMw: place.lossMw[period]!,
      limitMw: (mw < 0 ? place.importLimitMw : place.exportLimitMw)[period]!,
      price: place.marginalPrices?.[period] ?? null,
      leaves: leavesOf(assets.filter(({ key }) => place.assets.includes(key))),
    };
  });
  const direct = leavesOf(assets.filter(({ key }) => !placed.has(key)));
  const others = places.slice(MOST_PLACES);
  if (others.length > 0) {
    const mw = sum(others.map((place) => place.flowMw[period]! - place.lossMw[period]!));
    direct.push({ name: `Other sites and links (${others.length})`, color: COLORS.link, mw });
  }
  return { feeders, direct };
}
