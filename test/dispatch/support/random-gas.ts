/** The unit with, now and then, a cost curve, colder starts and limits of a start and a stop. */
export function withCurveAndStarts(unit, stepHours, { between, whole, maybe }) {
  const { minMw, maxMw, commitment } = unit;
  const costCurve = maybe(0.4, () => {
    const pieces = maxMw > minMw ? whole(1, 4) : 0;
    const widthMw = (maxMw - minMw) / (pieces || 1);
    let [costPerHour, slope] = [between(0, 40), between(-10, 20)];
    return Array.from({ length: pieces + 1 }, (_, k) => ({
      mw: k === pieces ? maxMw : minMw + k * widthMw,
      costPerHour: k === 0 ? costPerHour : (costPerHour += (slope += between(0, 25)) * widthMw),
    }));
  });
  let [periodsOff, cost] = [0, commitment?.startupCost ?? 0];
  const colder = () => ({
    afterHoursOff: (periodsOff += whole(1, 5) / 2) * stepHours,
    cost: (cost += between(0, 60)),
  });
  const limit = () => maybe(0.35, () => minMw + (maybe(0.6, () => between(0, 4)) ?? 0));
  const starts = commitment && {
    colderStarts: maybe(0.5, () => Array.from({ length: whole(1, 3) }, colder)),
    startupLimitMw: limit(),
    shutdownLimitMw: limit(),
  };
  return { ...unit, costCurve, commitment: commitment && { ...commitment, ...starts } };
}

/** For a unit whose limits were rounded: a curve between them that is just as coarse. */
export function withRoundCurve({ minMw, maxMw, costCurve, ...unit }) {
  const levelsMw = [...new Set([minMw, Math.round((minMw + maxMw) / 2), maxMw])];
  const costAt = (mw) => 10 * mw + 10 * Math.max(0, mw - levelsMw[1] || 0);
  return { ...unit, minMw, maxMw, costCurve: costCurve && levelsMw.map((mw) => ({ mw, costPerHour: costAt(mw) })) };
}
