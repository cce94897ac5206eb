import type { CaseHvdcLink, CaseSite } from '../assets/place/fields.js';
import { listAssets, type ListedAsset } from '../assets/kinds.js';
import type { CaseRenewablePlant } from '../assets/renewable/fields.js';
import { placeKeyOf, type Outage } from '../fields/common.js';
import type { PerPeriodValue } from '../fields/rules.js';
import type { Rule } from '../result/names.js';
import { outageFlags, valueAt, type Inspection } from './inspection.js';
import { checkLeastOutputs } from './renewables.js';
import { checkHeadroom } from './reserve.js';

/** A site or a link, in the terms that they share. */
interface Terms {
  key: string;
  rule: Rule;
  lowestMw: number[];
  highestMw: number[];
  lossMw(flowMw: number, t: number): number;
  riseMw: number;
  fallMw: number;
  initialMw?: number | undefined;
}

function curveLossMw(curve: NonNullable<CaseHvdcLink['lossCurve']>, mw: number): number {
  const to = curve.find((point) => point.mw > mw) ?? curve.at(-1)!;
  const from = curve[curve.indexOf(to) - 1];
  return from ? from.lossMw + ((to.lossMw - from.lossMw) * (mw - from.mw)) / (to.mw - from.mw) : to.lossMw;
}

function linkTerms(link: CaseHvdcLink, { caseFile, hours }: Inspection): Terms {
  const { key, lossCurve, lossFraction, initialMw } = link;
  const out = outageFlags(caseFile, link.outages);
  return {
    key,
    rule: 'linkCapacity',
    lowestMw: out.map((isOut, t) => (isOut ? 0 : -valueAt(link.reverseCapacityMw, t))),
    highestMw: out.map((isOut, t) => (isOut ? 0 : valueAt(link.capacityMw, t))),
    lossMw: (mw, t) =>
      out[t] ? 0 : lossCurve?.length ? curveLossMw(lossCurve, Math.abs(mw)) : lossFraction * Math.abs(mw),
    riseMw: (link.rampUpMwPerHour ?? Infinity) * hours,
    fallMw: (link.rampDownMwPerHour ?? Infinity) * hours,
    initialMw,
  };
}

function siteTerms(site: CaseSite, { supplyMw }: Inspection): Terms {
  return {
    key: site.key,
    rule: 'siteLimit',
    lowestMw: supplyMw.map((_, t) => -valueAt(site.importLimitMw, t)),
    highestMw: supplyMw.map((_, t) => valueAt(site.exportLimitMw, t)),
    lossMw: () => 0,
    riseMw: Infinity,
    fallMw: Infinity,
  };
}

/** By period: the flow with every asset at its least, at its most, and doing as little as it may. */
function reachOf(assets: ListedAsset[], { caseFile, supplyMw }: Inspection) {
  const sums = supplyMw.map(() => ({ leastMw: 0, mostMw: 0, idleMw: 0 }));
  for (const { kind, values } of assets) {
    outageFlags(caseFile, values.outages as Outage[] | undefined).forEach((out, t) => {
      if (out) return;
      const valueOf = (field: string) => valueAt(values[field] as PerPeriodValue | undefined, t);
      const [leastMw, mostMw] = kind.powerRange?.(valueOf, values) ?? [-Infinity, Infinity];
      sums[t]!.leastMw += leastMw;
      sums[t]!.mostMw += mostMw;
      sums[t]!.idleMw += Math.max(0, leastMw) + Math.min(0, mostMw);
    });
  }
  return sums;
}

/** A ramp gives way only as far as even the fastest way from initialMw could not have kept it. */
function checkRamps(terms: Terms, flowMw: number[], assets: ListedAsset[], inspection: Inspection): void {
  const { key, lowestMw, highestMw, initialMw } = terms;
  let [downMw, upMw] = [initialMw ?? -Infinity, initialMw ?? Infinity];
  let carriedMw = upMw;
  const steps = reachOf(assets, inspection).map(({ leastMw, mostMw, idleMw }, t) => {
    const [bottomMw, topMw] = [leastMw, mostMw].map((mw) => Math.min(highestMw[t]!, Math.max(lowestMw[t]!, mw)));
    const fallMw = Math.max(terms.fallMw, downMw - topMw!);
    const riseMw = Math.max(terms.riseMw, bottomMw! - upMw);
    [downMw, upMw] = [downMw - fallMw, upMw + riseMw];
    const previousMw = flowMw[t - 1] ?? initialMw;
    if (previousMw !== undefined) {
      inspection.limitsOf(key)('linkRamp', t, 'the change of flow in MW', flowMw[t]! - previousMw, -fallMw, riseMw);
    }
    carriedMw = Math.min(topMw!, carriedMw + riseMw);
    return { fallMw, carriedMw, idleMw };
  });
  let laterMw = Infinity;
  const roomMw = steps.toReversed().map(({ fallMw, carriedMw, idleMw }) => {
    const mw = Math.min(carriedMw, laterMw);
    laterMw = mw + fallMw;
    return Math.max(0, mw - idleMw);
  });
  checkLeastOutputs(renewablesAmong(assets), roomMw.reverse(), inspection);
}

function renewablesAmong(assets: ListedAsset[]): CaseRenewablePlant[] {
  const plants = assets.filter(({ kind }) => kind.slot === 'windFarms' || kind.slot === 'pvPlants');
  return plants.map(({ values }) => values as CaseRenewablePlant).filter(({ minMw }) => minMw !== undefined);
}

/** Eq. 13. Hands the plant what arrives, and the reserve that fits through. */
function checkPlace(terms: Terms, assets: ListedAsset[], inspection: Inspection): void {
  const { key, rule, lowestMw, highestMw } = terms;
  const within = inspection.limitsOf(key);
  const behind = inspection.behind(key);
  const keys = assets.map((asset) => asset.key);
  const flowMw = behind.supplyMw.map((suppliedMw, t) => {
    const mw = suppliedMw - behind.demandMw[t]!;
    within(
      rule,
      t,
      rule === 'siteLimit' ? 'the export in MW' : 'the power sent in MW',
      mw,
      lowestMw[t]!,
      highestMw[t]!,
    );
    inspection.supplyMw[t]! += mw - terms.lossMw(mw, t);
    const sold = checkHeadroom(inspection, key, t, highestMw[t]! - mw, mw - lowestMw[t]!, keys);
    inspection.reserveMw[t]! += Math.max(0, Math.min(behind.reserveMw[t]!, highestMw[t]! - mw - sold.upMw));
    return mw;
  });
  if (rule === 'linkCapacity' || renewablesAmong(assets).length > 0) checkRamps(terms, flowMw, assets, inspection);
}

/** Runs once every asset has been counted where it stands. */
export function checkPlaces(inspection: Inspection): void {
  const { hvdcLinks = [], sites = [] } = inspection.caseFile as Partial<Inspection['caseFile']>;
  const behind = new Map<string | undefined, ListedAsset[]>();
  for (const asset of listAssets(inspection.caseFile)) {
    const key = placeKeyOf(asset.values);
    if (!behind.get(key)?.push(asset)) behind.set(key, [asset]);
  }
  const places = [
    ...hvdcLinks.map((link) => linkTerms(link, inspection)),
    ...sites.map((site) => siteTerms(site, inspection)),
  ];
  for (const terms of places) checkPlace(terms, behind.get(terms.key) ?? [], inspection);
  checkLeastOutputs(renewablesAmong(behind.get(undefined) ?? []), [], inspection);
}
