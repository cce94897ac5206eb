import type { Schema } from '../schema/graphql.js';

/** `SOME_ENUM_VALUE` as "Some enum value". */
export const sentence = (name: string) => name.charAt(0) + name.slice(1).toLowerCase().replaceAll('_', ' ');

export const METHODS: Record<Schema<'DispatchMethod'>, string> = {
  PBIL: 'PBIL',
  EXACT: 'Exact',
  PBIL_CLASSIC: 'Classic PBIL',
  GA: 'Genetic algorithm',
  PSO: 'Particle swarm',
  GWO: 'Grey wolf',
};

/** What each rule acts on. */
export const CLEANING_RULES: Record<Schema<'CleaningRule'>, string> = {
  SENTINEL: 'marks such as -999',
  OUT_OF_RANGE: 'values out of range',
  SPIKE: 'lone spikes',
  STUCK: 'stuck values',
  SHUTDOWN: 'shutdowns',
};

export const MODELS: Record<Schema<'ModelKind'>, string> = {
  IMPROVED_LSTM: 'Improved LSTM',
  LSTM: 'LSTM',
  RNN: 'RNN',
  CNN: 'CNN',
  PERSISTENCE: 'Persistence',
  VENDOR: 'Vendor',
};

export const STATUSES: Record<Schema<'RunStatus'>, string> = {
  QUEUED: 'Queued',
  RUNNING: 'Running',
  SUCCEEDED: 'Succeeded',
  FAILED: 'Failed',
  CANCELLED: 'Cancelled',
};

export const keysOf = <Key extends string>(record: Record<Key, unknown>) => Object.keys(record) as Key[];

/** The text as one of a record's keys, if it is one. */
export const oneOf = <Key extends string>(record: Record<Key, unknown>, text: string | undefined) =>
  keysOf(record).find((key) => key === text);
