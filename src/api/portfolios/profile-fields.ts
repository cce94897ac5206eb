import { Float, ID, type ClassType } from 'type-graphql';
import type { FieldSpecs } from '../common/declared-types.js';
import { CleaningRuleEnum, ModelKindEnum } from '../common/model-kind.js';

export const FORECAST_FIELDS: FieldSpecs = {
  model: [ModelKindEnum, 'The kind of model. Default: IMPROVED_LSTM.'],
  vendorSeries: [String, "Key of a series with a vendor's forecast of the same quantity: input and baseline.", true],
  curtailedSeries: [String, 'Key of a series that is not 0 in curtailed periods, which training skips.', true],
  knownAheadSeries: [[String], 'Keys of series known for the periods being forecast, such as weather forecasts.'],
  pastSeries: [[String], 'Keys of series known only up to the issue time, such as measured weather.'],
  cleaningOff: [[CleaningRuleEnum], 'Cleaning rules that its model does not apply. Default: none.', true],
  pinnedModelId: [ID, 'Always use this trained model, in place of the newest one that fits.', true],
};

export const profileFields = (forecast: ClassType): FieldSpecs => ({
  constant: [Float, 'The same value in every period, in the unit of the field.', true],
  series: [String, 'Key of the series that drives the field: value = scale × series + offset.', true],
  scale: [Float, 'Factor on the series. Default: 1.', true],
  offset: [Float, 'Added after scaling, in the unit of the field. Default: 0.', true],
  actualSeries: [String, 'Key of the series with what really happened, for settlement. Default: `series`.', true],
  forecast: [forecast, 'If set, `series` is history and is forecast; otherwise it is read as it is.', true],
});
