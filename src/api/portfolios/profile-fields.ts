import { Float, ID, type ClassType } from 'type-graphql';
import type { WEEKDAYS } from '../../portfolios/index.js';
import type { FieldSpecs } from '../common/declared-types.js';
import { CleaningRuleEnum, FORECAST_OPTIONS, ModelKindEnum } from '../common/model-kind.js';
import { defineEnum } from '../common/payload.js';

export const FORECAST_FIELDS: FieldSpecs = {
  model: [ModelKindEnum, 'The kind of model. Default: IMPROVED_LSTM.'],
  vendorSeries: [String, "Key of a series with a vendor's forecast of the same quantity: input and baseline.", true],
  curtailedSeries: [String, 'Key of a series that is not 0 in curtailed periods, which training skips.', true],
  knownAheadSeries: [[String], 'Keys of series known for the periods being forecast, such as weather forecasts.'],
  pastSeries: [[String], 'Keys of series known only up to the issue time, such as measured weather.'],
  cleaningOff: [[CleaningRuleEnum], 'Cleaning rules that its model does not apply. Default: none.', true],
  capacitySeries: [String, FORECAST_OPTIONS.capacitySeries, true],
  vendorIsDerated: [Boolean, FORECAST_OPTIONS.vendorIsDerated, true],
  linearExpert: [Boolean, FORECAST_OPTIONS.linearExpert, true],
  ownModel: [Boolean, 'Keeps it out of the model that four or more like series share. Default: false.', true],
  pinnedModelId: [ID, 'Always use this trained model, in place of the newest one that fits.', true],
};

const WeekdayEnum = defineEnum<(typeof WEEKDAYS)[number]>('Weekday', 'A day of the week.', {
  MON: 'Monday.',
  TUE: 'Tuesday.',
  WED: 'Wednesday.',
  THU: 'Thursday.',
  FRI: 'Friday.',
  SAT: 'Saturday.',
  SUN: 'Sunday.',
});

export const WINDOW_FIELDS: FieldSpecs = {
  days: [[WeekdayEnum], 'The days on which it begins. Default: all.'],
  from: [String, 'When it begins, as HH:MM on the local clock.'],
  to: [String, 'When it ends, as HH:MM up to 24:00. A time before `from` lies on the next day.'],
  value: [Float, 'The value within it, in the unit of the field.'],
};

export const profileFields = (forecast: ClassType, window: ClassType): FieldSpecs => ({
  constant: [Float, 'The same value in every period, in the unit of the field.', true],
  weekly: [[window], "A weekly pattern in the portfolio's zone: windows that do not overlap.", true],
  otherwise: [Float, 'With `weekly`: the value outside its windows.', true],
  series: [String, 'Key of the series that drives the field: value = scale × series + offset.', true],
  scale: [Float, 'Factor on the series. Default: 1.', true],
  offset: [Float, 'Added after scaling, in the unit of the field. Default: 0.', true],
  actualSeries: [String, 'Key of the series with what really happened, for settlement. Default: `series`.', true],
  forecast: [forecast, 'If set, `series` is history and is forecast; otherwise it is read as it is.', true],
});
