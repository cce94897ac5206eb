import { useState } from 'react';
import { usePortfolio } from '../shell/portfolio.js';
import { instantOf, inZone } from '../text/times.js';
import { Field, Group } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import type { Outage } from './fragments.js';

export type Outages = readonly Outage[] | null | undefined;

const localTime = (instant: string, zone: string) => inZone(instant, zone).toFormat("yyyy-MM-dd'T'HH:mm");

export function OutagesInput({ outages }: { outages: Outages }) {
  const { timeZone } = usePortfolio();
  const [rows, setRows] = useState([...(outages ?? []).keys()]);
  return (
    <Group legend={`Outages (${timeZone})`}>
      {rows.map((row) => (
        <div key={row} className="fields wide">
          <input type="hidden" name="outages" value={row} />
          {(['start', 'end'] as const).map((edge) => (
            <Field
              key={edge}
              name={`outages[${row}].${edge}`}
              label={edge === 'start' ? 'From' : 'Until'}
              type="datetime-local"
              required
              defaultValue={outages?.[row] && localTime(outages[row][edge], timeZone)}
            />
          ))}
          <button type="button" className="quiet" onClick={() => setRows(rows.filter((other) => other !== row))}>
            Remove this outage
          </button>
        </div>
      ))}
      <button type="button" onClick={() => setRows([...rows, Math.max(outages?.length ?? 0, ...rows) + 1])}>
        Add an outage
      </button>
    </Group>
  );
}

export function readOutages({ all, text }: Values, stored: Outages, zone: string) {
  // A time that was not touched keeps its instant, which a clock time in the doubled hour would not.
  const read = (row: string, edge: 'start' | 'end') => {
    const [before, typed] = [stored?.[Number(row)]?.[edge], text(`outages[${row}].${edge}`)];
    return before && localTime(before, zone) === typed ? before : instantOf(typed, zone);
  };
  const outages = all('outages').map((row) => ({ start: read(row, 'start'), end: read(row, 'end') }));
  return outages.length > 0 ? outages : null;
}
