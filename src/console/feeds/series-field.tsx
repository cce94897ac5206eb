import { useId, type ComponentProps } from 'react';
import { SeriesKeys } from '../data/series-keys.js';
import { Field } from '../ui/fields.js';

/** Suggests the portfolio's series, and takes the key of a new one too. */
export function SeriesField(field: ComponentProps<typeof Field>) {
  const id = useId();
  return (
    <>
      <Field {...field} list={id} />
      <SeriesKeys id={id} />
    </>
  );
}
