import { z } from 'zod';
import { userError } from '../../core/errors.js';
import { DAY_MS, formatInstant, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import type { FileTable } from '../parts/choose-table.js';
import { listNames, quote } from '../parts/find-column.js';
import { gridOf, type Cell } from '../parts/grid.js';
import type { Layout } from '../layout/layout.js';
import { optionName } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import type { TableColumn } from '../parts/table.js';
import { damagedReply } from './damaged.js';

const SECTIONS = { hourly: HOUR_MS, minutely_15: 15 * MINUTE_MS, daily: DAY_MS };
const MAX_UNIX_SECONDS = 7e9;

const sectionSchema = z.record(z.string(), z.array(z.union([z.number(), z.string(), z.null()])));
const unitsSchema = z.record(z.string(), z.string());
const placeSchema = z.looseObject({
  latitude: z.number(),
  longitude: z.number(),
  utc_offset_seconds: z.number().int(),
});
const refusalSchema = z.object({ error: z.literal(true), reason: z.string() });

/** Open-Meteo gives radiation, sums and gusts for the interval that ends at their stamp, and all else at the stamp. */
function describesIntervalBefore(variable: string): boolean {
  const pattern =
    /radiation|irradiance|^(precipitation|rain|showers|snowfall(?!_height)|sunshine|wind_?gusts|(et0_fao_)?evapo)/;
  return pattern.test(variable) && !variable.includes('_instant');
}

/** Its CSV export is read as written, like any other, so the columns that lag an interval are named. */
export function warnOfOpenMeteoMeans({ preamble }: Layout, columns: TableColumn[], report: Report): void {
  const names = columns.map(({ name }) => name).filter(describesIntervalBefore);
  if (names.length === 0 || !preamble.some((cells) => cells.includes('utc_offset_seconds'))) return;
  report.warn(
    `Open-Meteo gives ${listNames(names)} for the interval before each time, but the times are read as starts. Read those columns apart, with ${optionName('valueColumns')} and ${optionName('stamp', 'end')}.`,
  );
}

/** One offset holds for the whole reply, even across a clock change. */
function instantOf(stamp: Cell | null, offsetSeconds: number): number {
  const text = String(stamp);
  const localMs = Date.parse(text.includes('T') ? `${text}Z` : `${text}T00:00Z`);
  const ms = typeof stamp === 'number' ? stamp * 1000 : localMs - offsetSeconds * 1000;
  if (!(Math.abs(ms) < MAX_UNIX_SECONDS * 1000)) throw damagedReply(`${quote(text)} is no time`);
  return ms;
}

function sectionRows(place: z.output<typeof placeSchema>, section: keyof typeof SECTIONS, report: Report): Cell[][] {
  const { time, ...variables } = sectionSchema.safeParse(place[section]).data ?? {};
  const units = unitsSchema.safeParse(place[`${section}_units`]).data ?? {};
  const names = Object.keys(variables);
  if (!time?.length || names.some((name) => variables[name]!.length !== time.length)) {
    throw damagedReply(`"${section}" does not have one value of each variable for each time`);
  }
  const stepMs = SECTIONS[section];
  const moved = new Set(section === 'daily' ? [] : names.filter(describesIntervalBefore));
  if (moved.size > 0) report.note(`${listNames([...moved])}: read for the interval that ends at the stamp.`);
  const rows = new Map<number, Cell[]>();
  time.forEach((stamp, index) => {
    const stampMs = instantOf(stamp, place.utc_offset_seconds);
    names.forEach((name, column) => {
      const startMs = moved.has(name) ? stampMs - stepMs : stampMs;
      if (!rows.has(startMs)) {
        rows.set(startMs, [formatInstant(startMs), formatInstant(startMs + stepMs), ...names.map(() => '')]);
      }
      rows.get(startMs)![2 + column] = variables[name]![index] ?? '';
    });
  });
  const header = ['start', 'end', ...names.map((name) => `${name} [${units[name] ?? ''}]`)];
  return [header, ...[...rows].sort(([a], [b]) => a - b).map(([, cells]) => cells)];
}

/** A table for each position and step in a reply of Open-Meteo's API; none if the JSON is something else. */
export function openMeteoTables(text: string, report: Report): FileTable[] {
  let reply: unknown;
  try {
    reply = JSON.parse(text);
  } catch {
    if (/"(utc_offset_seconds|latitude)"/.test(text.slice(0, 1000))) throw damagedReply('it is not valid JSON');
    return [];
  }
  const refusal = refusalSchema.safeParse(reply).data;
  if (refusal) {
    throw userError(
      'INVALID_INPUT',
      `Open-Meteo refused the request: ${JSON.stringify(refusal.reason.slice(0, 400))}.`,
    );
  }
  const places = z.array(placeSchema).safeParse([reply].flat()).data ?? [];
  return places.flatMap((place) =>
    (Object.keys(SECTIONS) as (keyof typeof SECTIONS)[])
      .filter((section) => section in place)
      .map((section) => ({
        label: `${section} at ${place.latitude}, ${place.longitude}`,
        grid: () => gridOf(sectionRows(place, section, report)),
      })),
  );
}
