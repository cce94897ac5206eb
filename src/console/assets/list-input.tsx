import { useState, type ReactNode } from 'react';
import { Group } from '../ui/fields.js';

interface Props {
  name: string;
  legend: string;
  /** What one item is called, with its article. */
  one: string;
  storedCount: number;
  /** The inputs of a row. The stored items have the first numbers. Inputs are named by position, as the API's errors are. */
  children: (row: number, position: number) => ReactNode;
}

export function ListInput({ name, legend, one, storedCount, children }: Props) {
  const [rows, setRows] = useState([...Array(storedCount).keys()]);
  return (
    <Group legend={legend}>
      {rows.map((row, position) => (
        <div key={row} className="fields wide">
          <input type="hidden" name={name} value={row} />
          {children(row, position)}
          <button type="button" className="quiet" onClick={() => setRows(rows.filter((other) => other !== row))}>
            Remove {one.replace(/^an? /, 'this ')}
          </button>
        </div>
      ))}
      <button type="button" onClick={() => setRows([...rows, Math.max(storedCount, ...rows) + 1])}>
        Add {one}
      </button>
    </Group>
  );
}
