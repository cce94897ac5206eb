import type { CleaningRule, ModelKind } from '../../forecast/index.js';
import { defineEnum } from './payload.js';

export const ModelKindEnum = defineEnum<ModelKind>('ModelKind', 'The kinds of forecast model.', {
  IMPROVED_LSTM: 'An LSTM with an attention gate on its inputs and self-attention over its states.',
  LSTM: 'A classical LSTM.',
  RNN: 'A plain recurrent network.',
  CNN: 'A convolutional network.',
  PERSISTENCE: 'Repeats what was last observed; a baseline.',
  VENDOR: "Passes a vendor's forecast through; a baseline.",
});

export const CleaningRuleEnum = defineEnum<CleaningRule>(
  'CleaningRule',
  'What a forecast model does with odd values.',
  {
    SENTINEL: 'A mark such as -999, far from the other values, counts as missing.',
    OUT_OF_RANGE: 'A value over 1.2 times the capacity, or wind or PV output far below zero, counts as missing.',
    SPIKE: 'A value far above the usual peak counts as missing, unless it recurs or lasts.',
    STUCK: 'A value that repeats for hours counts as missing, unless it recurs, lasts, or is the plant at rest.',
    SHUTDOWN: 'A model learns from the periods outside shutdowns, and expects one that is under way to go on.',
  },
);

/** Descriptions that a profile's forecast and the mutations share. */
export const FORECAST_OPTIONS = {
  capacitySeries:
    'Key of a series with the capacity in service, in the unit of the series forecast, which needs a `capacity`. A value holds until the next. The model learns the whole plant, and its forecast is scaled down.',
  vendorIsDerated:
    "Whether the vendor's forecast already allows for the capacity in service. Needed with both `vendorSeries` and `capacitySeries`.",
  linearExpert:
    'Whether a linear expert is combined with the network. Default: with IMPROVED_LSTM, for prices and for wind that has a vendor and no fleet.',
};
