import { lazy, Suspense, useState } from 'react';
import { Swatch } from '../ui/layout.js';
import { Table, type Column } from '../ui/table.js';
import type { Plot } from './plot.js';

const Canvas = lazy(() => import('./canvas.js'));

function PlotTable({ x, traces, unit, decimals }: Plot) {
  const columns = traces.flatMap(({ name, values, lower }): Column<number>[] => [
    ...(lower ? [{ title: `${name}, from`, unit, decimals, value: (index: number) => lower[index] }] : []),
    { title: lower ? `${name}, to` : name, unit, decimals, value: (index) => values[index] },
  ]);
  return (
    <Table
      scrolls
      rows={[...x.titles.keys()]}
      columns={[{ title: x.name, look: 'nowrap', cell: (index) => x.titles[index] }, ...columns]}
    />
  );
}

/** A chart with its legend. The same numbers can be read as a table, by keyboard or screen reader. */
export function Chart({ title, height = 220, ...plot }: Plot & { title: string; height?: number }) {
  const [asTable, setAsTable] = useState(false);
  return (
    <figure aria-label={title} className={plot.group && 'grouped'}>
      <figcaption>
        <h3>
          {title} <small>{plot.unit}</small>
        </h3>
        <ul className="legend">
          {plot.traces.map(({ name, color, shape, dash = '' }, index) => (
            <li key={index}>
              <Swatch color={color} shape={`${shape} ${dash}`} />
              {name}
            </li>
          ))}
        </ul>
        <button
          className="quiet"
          aria-label={`${title} as a ${asTable ? 'chart' : 'table'}`}
          onClick={() => setAsTable(!asTable)}
        >
          {asTable ? 'Chart' : 'Table'}
        </button>
      </figcaption>
      {asTable ? (
        <PlotTable {...plot} />
      ) : (
        <div className="plot" style={{ height }} role="img" aria-label={`Chart of ${title}`}>
          <Suspense>
            <Canvas plot={plot} />
          </Suspense>
          <small>{plot.x.name}</small>
        </div>
      )}
    </figure>
  );
}
