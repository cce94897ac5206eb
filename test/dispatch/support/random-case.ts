import { parseCase } from '../../../src/dispatch/index.js';
import { addFlexibility } from './random-flexibility.js';
import { withCurveAndStarts, withRoundCurve } from './random-gas.js';
import { addPlaces, withRoundLosses } from './random-places.js';

const START_MS = Date.parse('2024-10-26T18:00:00Z');

/** Draws by hashing a counter, so that a seed gives the same case whatever the libraries' versions. */
export function createDice(seed) {
  let counter = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  return {
    between: (low, high) => Math.round((low + (high - low) * next()) * 100) / 100,
    whole: (low, high) => low + Math.floor((high - low + 1) * next()),
    pick: (values) => values[Math.floor(values.length * next())],
    maybe: (chance, make) => (next() < chance ? make() : undefined),
  };
}

/**
 * A valid synthetic case that uses every optional field now and then. Most can be solved and some cannot.
 * `roomyGrid` makes the grid able to cover anything; `valvePoints` adds what the exact method declines.
 */
export function randomCase(seed, { maxPeriods = 8, maxOfKind = 2, roomyGrid = false, valvePoints = false } = {}) {
  const { between, whole, pick, maybe } = createDice(seed);
  const periods = whole(1, maxPeriods);
  const stepMinutes = pick([5, 15, 30, 60, 60, 120]);
  const stepHours = stepMinutes / 60;
  const series = (low, high) =>
    maybe(0.25, () => between(low, high)) ?? Array.from({ length: periods }, () => between(low, high));
  const some = (name, fewest, make) =>
    Array.from({ length: whole(fewest, maxOfKind) }, (_, index) => ({ key: `${name}-${index + 1}`, ...make() }));
  const timeOf = (period) => new Date(START_MS + period * stepMinutes * 60_000).toISOString();
  const outages = () =>
    maybe(0.2, () =>
      Array.from({ length: whole(1, 2) }, () => {
        const from = whole(-2, 2 * periods) / 2;
        return { start: timeOf(from), end: timeOf(from + whole(1, 4) / 2) };
      }),
    );
  const ramps = (low, high) => ({
    rampUpMwPerHour: maybe(0.6, () => between(low, high) / stepHours),
    rampDownMwPerHour: maybe(0.6, () => between(low, high) / stepHours),
  });

  const hvdcLinks = some('link', 0, () => ({
    capacityMw: series(1, 6),
    lossFraction: maybe(0.7, () => between(0, 0.1)),
    ...maybe(0.4, () => ({ ...ramps(0.5, 3), initialMw: maybe(0.5, () => between(0, 4)) })),
    outages: outages(),
  }));
  const plant = () => ({
    capacityMw: 6,
    availableMw: series(0, 6),
    operatingCost: maybe(0.7, () => between(-2, 8)),
    curtailmentPenalty: maybe(0.7, () => between(0, 150)),
    hvdcLink: maybe(0.6, () => pick(hvdcLinks)?.key),
    outages: outages(),
  });
  const gasUnits = some('gas', 0, () => {
    const minMw = maybe(0.8, () => between(0.2, 2)) ?? 0;
    const maxMw = minMw + between(0, 7);
    const commitment = maybe(0.5, () => ({
      initiallyOn: pick([true, false]),
      hoursInState: maybe(0.5, () => between(0, 3) * stepHours),
      startupCost: maybe(0.8, () => between(0, 80)),
      minUpHours: maybe(0.7, () => (whole(0, 8) / 2) * stepHours),
      minDownHours: maybe(0.7, () => (whole(0, 8) / 2) * stepHours),
    }));
    const initialMw = Math.min(maxMw, Math.max(minMw, between(minMw, maxMw)));
    return {
      minMw,
      maxMw,
      ...ramps(0.3, 4),
      initialMw: maybe(0.6, () => (commitment?.initiallyOn === false ? 0 : initialMw)),
      quadraticCost: maybe(0.7, () => between(0, 8)),
      linearCost: between(10, 90),
      noLoadCost: maybe(0.7, () => between(0, 40)),
      commitment,
      valvePoint: maybe(valvePoints ? 0.6 : 0, () => ({ amplitude: between(1, 30), frequency: between(0.5, 3) })),
      ...maybe(0.3, () => ({ heatRate: between(1.5, 3), fuelPrice: series(5, 30) })),
      ...maybe(0.3, () => ({ emissionsTonnesPerMwh: between(0.2, 0.6), carbonPrice: maybe(0.7, () => series(0, 90)) })),
      outages: outages(),
    };
  });
  const storageUnits = some('battery', 0, () => ({
    capacityMwh: between(1, 8),
    maxChargeMw: between(0.2, 3),
    maxDischargeMw: between(0.2, 3),
    chargeEfficiency: maybe(0.8, () => between(0.7, 1)) ?? 1,
    dischargeEfficiency: maybe(0.8, () => between(0.7, 1)) ?? 1,
    initialSoc: between(0, 1),
    minSoc: maybe(0.6, () => between(0, 0.3)),
    maxSoc: maybe(0.6, () => between(0.7, 1)),
    finalSoc: maybe(0.25, () => between(0, 0.4)),
    chargeCost: maybe(0.5, () => between(0, 6)),
    dischargeCost: maybe(0.5, () => between(0, 6)),
    outages: outages(),
  }));
  const limit = (low, high) => (roomyGrid ? 30 * maxOfKind : series(low * maxOfKind, high * maxOfKind));
  const imbalance = () =>
    maybe(0.5, () => ({ imbalanceSpread: between(0, 40) })) ?? {
      imbalanceBuyPrice: series(0, 220),
      imbalanceSellPrice: series(-90, 60),
    };

  const input = {
    formatVersion: 1,
    name: `random-${seed}`,
    currency: 'EUR',
    start: timeOf(0),
    timeZone: maybe(0.5, () => pick(['Europe/Berlin', 'Asia/Kolkata'])),
    stepMinutes,
    periods,
    grid: maybe(roomyGrid ? 1 : 0.85, () => ({
      importLimitMw: limit(1, 6),
      exportLimitMw: limit(0, 4),
      buyPrice: series(-30, 160),
      sellPrice: series(-90, 70),
      ...maybe(0.2, () => ({ positionMw: series(-6, 8), ...imbalance() })),
    })),
    loads: some('load', 1, () => ({
      demandMw: series(0.5, 5),
      upwardReserveMw: maybe(gasUnits.length + storageUnits.length > 1 ? 0.25 : 0, () => series(0, 0.8)),
    })),
    gasUnits: gasUnits.map((unit, k) => withCurveAndStarts(unit, stepHours, createDice(-9 - 99 * seed - k))),
    windFarms: some('wind', 0, plant),
    pvPlants: some('pv', 0, plant),
    hvdcLinks,
    storageUnits,
    interruptibleLoads: some('flex', 0, () => ({
      maxInterruptionMw: series(0, 3),
      compensation: between(20, 250),
      ...maybe(0.5, () => ({
        maxDailyEnergyMwh: between(0, 5) * stepHours,
        interruptedTodayMwh: maybe(0.4, () => between(0, 2) * stepHours),
      })),
    })),
  };
  addFlexibility(input, createDice(seed + 7_000_000), maxOfKind);
  addPlaces(input, createDice(seed + 8_000_000), maxOfKind, roomyGrid);
  return parseCase(JSON.parse(JSON.stringify(input)));
}

/** The case with whole MW and prices in tens, so that limits coincide and costs tie: what solvers find hardest. */
export function withRoundNumbers(caseFile) {
  const coarse = (name, value) => {
    if (typeof value === 'object') return Array.isArray(value) ? value.map((each) => coarse(name, each)) : value;
    if (/Cost|^cost$|Price|Penalty|EnergyValue|compensation/.test(name)) return 10 * Math.round(value / 10);
    if (/Soc$/.test(name)) return Math.round(value * 4) / 4;
    return /Mw/.test(name) ? Math.round(value) : value;
  };
  const rounded = JSON.parse(JSON.stringify(caseFile), coarse);
  return parseCase({
    ...rounded,
    gasUnits: rounded.gasUnits.map(withRoundCurve),
    hvdcLinks: rounded.hvdcLinks.map(withRoundLosses),
  });
}

/** The same plant with its power and its prices multiplied. Its cost is multiplied by both. */
export function scaledCase(caseFile, power, money) {
  const scale = (name, value) => {
    const byPower = /Mw|^mwh?$|noLoadCost|startupCost|^cost(PerHour)?$/.test(name) && !/Tonnes/.test(name) ? power : 1;
    const byMoney = /Cost|^cost(PerHour)?$|Price|Penalty|EnergyValue|compensation|Spread/.test(name) ? money : 1;
    const factor = (name === 'quadraticCost' ? 1 / power : byPower) * byMoney;
    const times = (part) =>
      typeof part === 'number'
        ? part * factor
        : Array.isArray(part)
          ? part.map(times)
          : Object.fromEntries(Object.entries(part).map(([key, each]) => [key, times(each)]));
    return factor === 1 ? value : times(value);
  };
  return parseCase(JSON.parse(JSON.stringify(caseFile), scale));
}
