/** Adds vehicles, warranties, shiftable loads and a peak charge to a case that is being drawn. */
export function addFlexibility(input, { between, whole, maybe }, maxOfKind) {
  const stepHours = input.stepMinutes / 60;
  const each = (make) => maybe(0.25, make) ?? Array.from({ length: input.periods }, make);
  const series = (low, high) => each(() => between(low, high));
  const sometimes = (low, high) => each(() => maybe(0.4, () => between(low, high)) ?? 0);
  for (const unit of input.storageUnits) {
    Object.assign(unit, {
      availability: maybe(0.3, () => each(() => Math.min(1, Math.max(0, between(-0.4, 1.8))))),
      drawMw: maybe(0.3, () => sometimes(0, unit.maxChargeMw / 2)),
      selfDischargePerHour: maybe(0.3, () => between(0, 0.06)),
      ...maybe(0.3, () => ({ targetSoc: sometimes(0.3, 1), shortfallPrice: between(0, 300) })),
      ...maybe(0.3, () => ({ maxCyclesPerDay: between(0, 0.6), cyclesToday: maybe(0.4, () => between(0, 0.3)) })),
      finalEnergyValue: maybe(0.3, () => between(-20, 120)),
    });
  }
  input.shiftableLoads = Array.from({ length: maybe(0.5, () => whole(1, maxOfKind)) ?? 0 }, (_, index) => ({
    key: `shift-${index + 1}`,
    demandMw: series(0, 1.5),
    maxMw: series(0.5, 3),
    minMw: maybe(0.5, () => series(0, 0.8)),
    maxDelayHours: maybe(0.85, () => (whole(1, 8) / 2) * stepHours),
    maxAdvanceHours: maybe(0.6, () => (whole(1, 6) / 2) * stepHours),
    compensation: maybe(0.7, () => between(0, 30)),
    ...maybe(0.3, () => ({
      owedMwh: between(-1, 2) * stepHours,
      deadlines: maybe(0.5, () =>
        [1, 2.5].map((n) => ({ withinHours: n * stepHours, mwh: between(0, 1) * stepHours })),
      ),
    })),
  }));
  const peak = () => ({
    peakPrice: between(0, 200),
    peakSoFarMw: maybe(0.7, () => between(0, 6)),
    nextMonthPeakMw: maybe(0.3, () => between(0, 3)),
  });
  if (input.grid) Object.assign(input.grid, maybe(0.35, peak));
}
