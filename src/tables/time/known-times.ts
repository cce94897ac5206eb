import { userError } from '../../core/errors.js';
import { quote } from '../parts/find-column.js';
import type { Field, Layout } from '../layout/layout.js';
import type { ReadOptions } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import { dateSources } from './date-sources.js';
import { readStamps } from './read-stamps.js';
import { zoneOf } from './zone-of.js';

/** When each row became known; NaN where its cell cannot be read. In doubt the later instant, so that nothing leaks. */
export function readKnownTimes(layout: Layout, field: Field, options: ReadOptions, report: Report): Float64Array {
  const [source] = dateSources([field], layout.sample, true);
  if (!source) throw userError('INVALID_INPUT', `The column ${quote(field.name)} holds no times.`, 'knownAtColumn');
  const stamps = readStamps(layout, source, options, report);
  const zone = zoneOf(layout, source, stamps, options, report);
  return stamps.wallMs.map((wallMs, row) => {
    const offsetMs = stamps.offsetMs[row]!;
    return zone && Number.isNaN(offsetMs) && !Number.isNaN(wallMs) ? zone.latest(wallMs) : wallMs - offsetMs;
  });
}
