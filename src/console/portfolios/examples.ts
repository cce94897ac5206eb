// Invented plants to start from. Their values are made up too, and lie ahead, so they plan without a feed or a model.
import { DateTime } from 'luxon';
import type { Schema } from '../schema/graphql.js';

const DAYS_AHEAD = 366;

const peak = (hour: number, atHour: number, widthHours: number) => Math.exp(-(((hour - atHour) / widthHours) ** 2));
/** From 0 to 1. Two waves that never fall in step, so that no two days are alike. */
const weather = (days: number, pace: number) =>
  0.5 + 0.3 * Math.sin(days * pace) + 0.2 * Math.sin(days * pace * Math.E);
const sun = (hour: number, days: number) =>
  Math.max(0, Math.sin(((hour - 6) / 14) * Math.PI)) ** 1.5 * (0.35 + 0.6 * weather(days, 0.9));
const wind = (_: number, days: number) => weather(days, 1.7) ** 2;

/** By the local hour, and the days since 1970. Power is that of a plant of 1 MW. */
const SHAPES = {
  'synthetic-load': (hour: number) => 0.45 + 0.4 * peak(hour, 11, 4) + 0.45 * peak(hour, 19, 2.5),
  'synthetic-pv': sun,
  'synthetic-wind': wind,
  'synthetic-price': (hour: number, days: number) =>
    85 + 40 * peak(hour, 8, 2) + 75 * peak(hour, 19, 2.5) - 50 * sun(hour, days) - 30 * wind(hour, days),
};

const from = (series: keyof typeof SHAPES, scale = 1, offset = 0) => ({ series, scale, offset });

const grid = (limitMw: number) => ({
  importLimitMw: { constant: limitMw },
  exportLimitMw: { constant: limitMw },
  buyPrice: from('synthetic-price', 1, 15),
  sellPrice: from('synthetic-price'),
});

const battery = (powerMw: number) => ({
  ...{ key: 'battery', name: 'Battery', capacityMwh: 2 * powerMw, maxChargeMw: powerMw, maxDischargeMw: powerMw },
  ...{ chargeEfficiency: 0.95, dischargeEfficiency: 0.95, minSoc: 0.1, maxSoc: 0.9, initialSoc: 0.5, dischargeCost: 8 },
});

export const EXAMPLES = {
  factory: {
    label: 'A factory with rooftop PV and a battery',
    assets: {
      grid: grid(2),
      loads: [{ key: 'factory', name: 'Factory', demandMw: from('synthetic-load') }],
      pvPlants: [{ key: 'roof', name: 'Rooftop PV', capacityMw: 1.5, availableMw: from('synthetic-pv', 1.5) }],
      storageUnits: [battery(0.5)],
    },
  },
  windFarm: {
    label: 'A wind farm with a battery, behind a tight connection',
    assets: {
      grid: grid(14),
      windFarms: [{ key: 'wind', name: 'Wind farm', capacityMw: 20, availableMw: from('synthetic-wind', 20) }],
      storageUnits: [battery(5)],
    },
  },
  town: {
    label: 'A town with wind, PV, a gas engine and a battery',
    assets: {
      grid: grid(6),
      loads: [{ key: 'town', name: 'Town', demandMw: from('synthetic-load', 8) }],
      gasUnits: [{ key: 'engine', name: 'Gas engine', minMw: 0, maxMw: 4, linearCost: 115 }],
      windFarms: [{ key: 'wind', name: 'Wind farm', capacityMw: 6, availableMw: from('synthetic-wind', 6) }],
      pvPlants: [{ key: 'solar', name: 'Solar park', capacityMw: 5, availableMw: from('synthetic-pv', 5) }],
      storageUnits: [battery(2)],
    },
  },
} satisfies Record<string, { label: string; assets: Schema<'AssetsInput'> }>;

export type Created = Record<'key' | 'createdAt' | 'timeZone' | 'currency', string>;

/** The hourly series that the assets name, from the day before the portfolio's creation to a year after it. */
export function syntheticSeries({ key, createdAt, timeZone, currency, assets }: Created & { assets: object }) {
  const first = DateTime.fromISO(createdAt, { zone: timeZone }).minus({ days: 1 }).startOf('day');
  const start = first.toUTC().toISO()!;
  const times = Array.from({ length: (DAYS_AHEAD + 2) * 24 }, (_, hours) => first.plus({ hours }));
  const writes = Object.entries(SHAPES)
    .filter(([series]) => JSON.stringify(assets).includes(series))
    .map(([series, valueAt]) => ({
      ...{ series, start, stepMinutes: 60, unit: series === 'synthetic-price' ? `${currency}/MWh` : 'MW' },
      values: times.map((time) => Number(valueAt(time.hour + 0.5, time.toSeconds() / 86_400).toFixed(3))),
    }));
  // Known from their start, since a plan for today sees only what was known by midnight.
  return { portfolio: key, writes, knownAt: start, source: 'Synthetic values of an example plant' };
}
