import { userError } from '../../core/errors.js';
import { chooseTable } from '../parts/choose-table.js';
import type { Grid } from '../parts/grid.js';
import type { ReadOptions } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import { entsoeTables } from './entsoe.js';
import { openMeteoTables } from './open-meteo.js';

export { warnOfOpenMeteoMeans } from './open-meteo.js';

/** The table in a service's XML or JSON reply, with its header in row 1; undefined if the text is neither. */
export function replyGrid(text: string, options: ReadOptions, report: Report): Grid | undefined {
  const head = text.slice(0, 1000);
  if (!/^\s*(<[!?a-z]|\{\s*"|\[\s*[{[])/i.test(head)) return undefined;
  const isEntsoe = /<[\w:]+_MarketDocument\b/.test(head);
  const tables = isEntsoe ? entsoeTables(text) : openMeteoTables(text, report);
  if (tables.length === 0) {
    throw userError(
      'INVALID_INPUT',
      'The file is HTML, XML or JSON, and no reply of ENTSO-E or Open-Meteo with values. Export the table as CSV or xlsx.',
    );
  }
  const table = chooseTable(tables, options, report);
  report.note(`A reply of ${isEntsoe ? 'ENTSO-E' : 'Open-Meteo'}: ${table.label}.`);
  return table.grid();
}
