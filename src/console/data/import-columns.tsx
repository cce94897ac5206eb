import { Check, Field, Group } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import type { Report } from './import-report.js';
import { SeriesKeys } from './series-keys.js';

type Columns = Report['columns'];

export function ColumnChoices({ columns }: { columns: Columns }) {
  return (
    <Group legend="Columns, and the series that they go to">
      {columns.map(({ name, seriesKey, fileUnit }, index) => (
        <div key={name} className="column-choice wide">
          <Check name={`column-${index}`} label={name} defaultChecked />
          <Field
            name={`series-${index}`}
            label="Series"
            aria-label={`Series for ${name}`}
            list="import-series"
            placeholder={seriesKey}
          />
          <Field
            name={`unit-${index}`}
            label="Unit in the file"
            aria-label={`Unit of ${name}`}
            placeholder={fileUnit ?? 'None stated'}
          />
        </div>
      ))}
      <SeriesKeys id="import-series" />
    </Group>
  );
}

/** Undefined while every column is taken as it is. */
export function readColumns({ checked, text }: Values, columns: Columns) {
  const chosen = columns.flatMap(({ name }, index) =>
    checked(`column-${index}`) ? [{ column: name, series: text(`series-${index}`), unit: text(`unit-${index}`) }] : [],
  );
  return chosen.length < columns.length || chosen.some(({ series, unit }) => series ?? unit) ? chosen : undefined;
}
