const STEERED = ['gasUnits', 'storageUnits', 'interruptibleLoads', 'shiftableLoads'];

/**
 * In half of all cases: sites, two-way links with loss curves, assets of every kind behind them, least outputs and net
 * meters. With `roomy`, a place that has more than wind and PV behind it can carry whatever those assets must do.
 */
export function addPlaces(input, { between, whole, pick, maybe }, maxOfKind, roomy) {
  if (pick([true, false])) return;
  const series = (low, high) =>
    maybe(0.4, () => between(low, high)) ?? Array.from({ length: input.periods }, () => between(low, high));
  const limit = (low, high) => (roomy ? 30 * maxOfKind : series(low, high));
  input.sites = Array.from({ length: whole(1, maxOfKind) }, (_, k) => ({
    key: `site-${k + 1}`,
    importLimitMw: limit(2, 7),
    exportLimitMw: series(roomy ? 4 : 0.5, 6),
  }));
  for (const link of input.hvdcLinks) {
    link.reverseCapacityMw = maybe(0.7, () => series(2, 6));
    if (link.reverseCapacityMw !== undefined && link.initialMw !== undefined) link.initialMw -= between(0, 3);
    let [lossMw, slope] = [maybe(0.7, () => between(0, 0.2)) ?? 0, 0];
    const point = (mw, k, all) => ({
      mw,
      lossMw: k === 0 ? lossMw : (lossMw += (slope += between(0, 0.08)) * (mw - all[k - 1])),
    });
    link.lossCurve = maybe(0.6, () =>
      pick([
        [0, 20],
        [0, 2, 20],
        [0, 1, 3, 6, 20],
      ]).map(point),
    );
    if (link.lossCurve) delete link.lossFraction;
  }
  const twoWay = roomy ? [] : input.hvdcLinks.filter((link) => link.reverseCapacityMw !== undefined);
  const places = [...input.sites.map(({ key }) => ({ site: key })), ...twoWay.map(({ key }) => ({ hvdcLink: key }))];
  const place = (asset, among) =>
    Object.assign(
      asset,
      maybe(0.4, () => pick(among)),
    );
  for (const asset of [...input.loads, ...STEERED.flatMap((list) => input[list] ?? [])]) place(asset, places);
  for (const load of input.loads) load.demandMw = maybe(0.2, () => series(-1.5, 3)) ?? load.demandMw;
  for (const plant of [...input.windFarms, ...input.pvPlants]) {
    if (plant.hvdcLink === undefined) place(plant, places);
    plant.minMw = maybe(0.3, () => series(0, 3));
  }
}

/** For a link whose numbers were rounded: a curve that is just as coarse. */
export function withRoundLosses({ lossCurve, ...link }) {
  const coarse = [0, 4, 20].map((mw) => ({ mw, lossMw: Math.max(0, mw - 4) / 4 }));
  return { ...link, lossCurve: lossCurve && coarse };
}
