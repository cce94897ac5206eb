import type { ModelKind } from '../../forecast/index.js';
import { defineEnum } from './payload.js';

export const ModelKindEnum = defineEnum<ModelKind>('ModelKind', 'The kinds of forecast model.', {
  IMPROVED_LSTM: 'An LSTM with an attention gate on its inputs and self-attention over its states.',
  LSTM: 'A classical LSTM.',
  RNN: 'A plain recurrent network.',
  CNN: 'A convolutional network.',
  PERSISTENCE: 'Repeats what was last observed; a baseline.',
  VENDOR: "Passes a vendor's forecast through; a baseline.",
});
