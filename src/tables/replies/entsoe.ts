import { userError } from '../../core/errors.js';
import { formatInstant, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import type { FileTable } from '../parts/choose-table.js';
import { quote } from '../parts/find-column.js';
import { gridOf, tooMany, type Cell } from '../parts/grid.js';
import { TABLE_LIMITS } from '../parts/limits.js';
import { parseUnit } from '../parts/units.js';
import { damagedReply } from './damaged.js';
import { parseMarketDocument, type Period, type TimeSeries } from './entsoe-document.js';

/** One period of one time series, with all that says what its numbers are. */
interface Curve {
  /** The day-ahead auction that couples the markets is 0; later and local ones count up. */
  rank: number;
  name: string;
  unit: string;
  area: string;
  startMs: number;
  endMs: number;
  stepMs: number;
  points: Period['points'];
  /** Curve type A03: a position that is left out repeats the one before. */
  repeats: boolean;
}

const DAY_AHEAD = 'A01';
const RANKS_OF_A_CONTRACT = 1000;

function describeSeries({ facts }: TimeSeries): Pick<Curve, 'rank' | 'name' | 'unit' | 'area'> {
  const area = [...new Set([...facts].flatMap(([name, text]) => (name.endsWith('Domain.mRID') ? text : [])))].join(' ');
  const currency = facts.get('currency_Unit.name');
  if (currency === undefined) {
    const unit = facts.get('quantity_Measure_Unit.name') ?? '';
    const isTaken = facts.has('psrType') && facts.has('outBiddingZone_Domain.mRID');
    const name = [facts.get('psrType'), isTaken ? 'consumption' : 'quantity'].filter(Boolean).join(' ');
    return { rank: 0, name, unit: unit === 'MAW' ? 'MW' : (parseUnit(unit) ?? unit), area };
  }
  const contract = facts.get('contract_MarketAgreement.type') ?? DAY_AHEAD;
  const auction = Number(facts.get('classificationSequence_AttributeInstanceComponent.position') ?? 1);
  // Only the coupled auction is plain "price", so that no other passes for it in a reply that lacks it.
  const name = [contract !== DAY_AHEAD && `contract ${contract}`, auction !== 1 && `auction ${auction}`, 'price'];
  const unit = `${currency}/${facts.get('price_Measure_Unit.name') ?? 'MWh'}`;
  return {
    rank: (contract === DAY_AHEAD ? 0 : RANKS_OF_A_CONTRACT) + auction - 1,
    name: name.filter(Boolean).join(' '),
    unit: parseUnit(unit) ?? unit,
    area,
  };
}

function curveOf(series: TimeSeries, { facts, points }: Period): Curve {
  const [resolution = '', start = '', end = ''] = ['resolution', 'start', 'end'].map((name) => facts.get(name));
  const [, count, unit] = /^PT(\d+)([MH])$/.exec(resolution) ?? [];
  const stepMs = Number(count) * (unit === 'H' ? HOUR_MS : MINUTE_MS);
  if (!(stepMs > 0)) {
    throw userError('INVALID_INPUT', `The reply's resolution is ${quote(resolution)}. Ask for hours or less.`);
  }
  const [startMs, endMs] = [start, end].map((text) => (text.endsWith('Z') ? Date.parse(text) : NaN)) as [
    number,
    number,
  ];
  if (!(endMs > startMs) || (endMs - startMs) % stepMs !== 0) {
    throw damagedReply(`a period from ${quote(start)} to ${quote(end)} is no whole number of its steps`);
  }
  const repeats = series.facts.get('curveType') === 'A03';
  return { ...describeSeries(series), startMs, endMs, stepMs, points, repeats };
}

function rowsOf({ startMs, endMs, stepMs, points, repeats }: Curve): Cell[][] {
  const values = Array<number | undefined>((endMs - startMs) / stepMs).fill(undefined);
  for (const point of points) {
    const [position = '', amount = ''] = [point.get('position'), point.get('price.amount') ?? point.get('quantity')];
    const index = Number(position) - 1;
    if (!(index in values) || values[index] !== undefined || amount === '' || !Number.isFinite(Number(amount))) {
      throw damagedReply(`position ${quote(position)} from ${formatInstant(startMs)} has ${quote(amount)}`);
    }
    values[index] = Number(amount);
  }
  let held: number | undefined;
  return values.map((value, index) => {
    held = value ?? (repeats ? held : undefined);
    const fromMs = startMs + index * stepMs;
    return [formatInstant(fromMs), formatInstant(fromMs + stepMs), held ?? ''];
  });
}

function groupBy(curves: Curve[], keyOf: (curve: Curve) => string | number): Curve[][] {
  const groups = new Map<string | number, Curve[]>();
  for (const curve of curves) (groups.get(keyOf(curve)) ?? groups.set(keyOf(curve), []).get(keyOf(curve))!).push(curve);
  return [...groups.values()];
}

/** Older replies do not number their auctions: two resolutions for the same hours are all that tells them apart. */
function splitAuctions(curves: Curve[]): Curve[][] {
  const inOrder = curves.toSorted((a, b) => a.startMs - b.startMs);
  const overlaps = inOrder.some((curve, place) => {
    const before = inOrder[place - 1];
    return before && before.endMs > curve.startMs && before.stepMs !== curve.stepMs;
  });
  if (!overlaps) return [curves];
  const [coarsest, ...others] = groupBy(curves, ({ stepMs }) => stepMs).sort((a, b) => b[0]!.stepMs - a[0]!.stepMs);
  const renamed = (curve: Curve) => ({ ...curve, name: `${curve.stepMs / MINUTE_MS}-minute ${curve.name}` });
  return [coarsest!, ...others.map((group) => group.map(renamed))];
}

/** A table for each auction, area and quantity in a reply of ENTSO-E's API; the coupled day-ahead auction comes first. */
export function entsoeTables(text: string): FileTable[] {
  const { root, facts, series } = parseMarketDocument(text);
  const curves = series.flatMap((one) => one.periods.map((period) => curveOf(one, period)));
  if (curves.length === 0) {
    const reason = facts.get('text') ?? '';
    const isEmpty = root !== 'Acknowledgement_MarketDocument' || /no matching data/i.test(reason);
    const said = reason ? `: ${JSON.stringify(reason.slice(0, 400))}` : '';
    throw isEmpty
      ? userError('MISSING_DATA', `ENTSO-E's reply holds no values${said}. Ask later, or check the area and the days.`)
      : userError('INVALID_INPUT', `ENTSO-E refused the request${said}. Correct the request.`);
  }
  const intervals = curves.reduce((sum, curve) => sum + (curve.endMs - curve.startMs) / curve.stepMs, 0);
  if (intervals > TABLE_LIMITS.rows) throw tooMany('rows', 'With a row for each interval, the reply');
  return groupBy(curves, ({ name, unit, area }) => `${name} ${unit} ${area}`)
    .flatMap(splitAuctions)
    .sort((a, b) => a[0]!.rank - b[0]!.rank)
    .map((group) => {
      const { name, unit, area } = group[0]!;
      return {
        label: `${quote(name)} in ${quote(area)}`,
        grid: () => gridOf([['start', 'end', `${name} [${unit}]`], ...group.flatMap(rowsOf)]),
      };
    });
}
