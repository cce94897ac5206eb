import type { Schema } from '../schema/graphql.js';
import { Refusal } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { MODELS, oneOf } from '../text/words.js';
import { Field, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

export type BidSettings = Omit<Schema<'RoutineBiddingInput'>, 'localTime'>;

/** Numbers as they are typed, or pasted from a row or column of a sheet. A comma between digits might be either mark. */
export function readNumbers({ text }: Values, field: string): number[] | undefined {
  return text(field)
    ?.split(/,?[\s;]+/)
    .filter(Boolean)
    .map((word) => {
      const number = word.replace('−', '-');
      if (/^[+-]?\d*\.?\d+$/.test(number)) return Number(number);
      throw new Refusal([
        { field, message: `"${word}" is no number. Use a decimal point, and spaces between numbers.` },
      ]);
    });
}

/** `path` leads to these settings in the mutation's input. */
export function BidFields({ path = '', stored }: { path?: string; stored?: BidSettings }) {
  const { timeZone, currency } = usePortfolio();
  return (
    <>
      <Field
        name={`${path}gateClosure`}
        label="Gate closure"
        type="time"
        defaultValue={stored?.gateClosure ?? '12:00'}
        hint={`On the day before, ${timeZone}`}
      />
      <Select
        name={`${path}priceForecast`}
        label="Price model"
        blank="The usual one"
        choices={MODELS}
        defaultValue={stored?.priceForecast?.model ?? ''}
      />
      <Field
        name={`${path}pricePoints`}
        label={`Price points (${currency}/MWh)`}
        wide
        placeholder="Chosen from the forecast"
        defaultValue={stored?.pricePoints?.join(' ')}
        hint="Rising, with spaces between them, such as: 0 40 80.5 120"
      />
      <Field
        name={`${path}priceStep`}
        label={`Price step (${currency}/MWh)`}
        type="number"
        placeholder="0.1"
        defaultValue={stored?.priceStep ?? ''}
      />
      <Field
        name={`${path}volumeStepMw`}
        label="Volume step (MW)"
        type="number"
        placeholder="0.1"
        defaultValue={stored?.volumeStepMw ?? ''}
        hint="0 for no rounding"
      />
      <Field
        name={`${path}uncertainty.trajectories`}
        label="Price trajectories"
        type="number"
        step={1}
        placeholder="20"
        defaultValue={stored?.uncertainty?.trajectories ?? ''}
        hint="Drawn with wind, sun and load"
      />
    </>
  );
}

/** What the form does not show stays as it is stored. */
export function readBid(values: Values, path = '', stored?: BidSettings): BidSettings {
  const { text, number } = values;
  const model = oneOf(MODELS, text(`${path}priceForecast`));
  return {
    ...stored,
    gateClosure: text(`${path}gateClosure`),
    priceForecast: model && { ...stored?.priceForecast, model },
    pricePoints: readNumbers(values, `${path}pricePoints`),
    priceStep: number(`${path}priceStep`),
    volumeStepMw: number(`${path}volumeStepMw`),
    uncertainty: { ...stored?.uncertainty, trajectories: number(`${path}uncertainty.trajectories`) },
  };
}
