import { InvalidArgumentError, type Command } from 'commander';
import {
  CLEANING_RULES,
  DEFAULT_QUANTILES,
  MODEL_KINDS,
  TARGET_KINDS,
  type CleaningRule,
  type ModelKind,
  type TargetKind,
} from '../../forecast/index.js';
import { number, repeated } from '../common/table-options.js';

export interface ForecastFlags {
  target: string[];
  kind: TargetKind;
  capacity?: number[];
  latitude?: number[];
  longitude?: number[];
  tilt?: number[];
  azimuth?: number[];
  holidays?: string;
  knownAhead?: string[];
  past?: string[];
  vendor?: string[];
  curtailed?: string[];
  /** Each level by its text as typed, which is its key in the JSON. */
  quantiles: Map<string, number>;
  horizonHours?: number;
  backtestDays?: number;
  leadHours?: number;
  retrainDays?: number;
  linearExpert?: boolean;
  model?: ModelKind;
  seed: number;
  units?: number;
  epochs?: number;
  ensembleSize?: number;
  learningRate?: number;
  cleaningOff?: CleaningRule[];
  timeZone?: string;
  json?: boolean;
}

function positive(text: string): number {
  if (number(text) <= 0) throw new InvalidArgumentError('It must be above 0.');
  return number(text);
}

function levels(text: string): Map<string, number> {
  const entries = text.split(',').map((level) => [level.trim(), positive(level)] as const);
  if (entries.some(([, level]) => level >= 1))
    throw new InvalidArgumentError('Each level must be below 1, such as 0.9.');
  return new Map(entries.sort(([, a], [, b]) => a - b));
}

const listOf = (parse: (text: string) => number) => (text: string) => text.split(',').map(parse);
const spelled = (names: readonly string[]) => names.map((name) => name.toLowerCase().replaceAll('_', '-')).join(', ');

function oneOf<Name extends string>(names: readonly Name[]) {
  return (text: string): Name => {
    const name = names.find((known) => known === text.toUpperCase().replaceAll('-', '_'));
    if (!name) throw new InvalidArgumentError(`It must be one of ${spelled(names)}.`);
    return name;
  };
}

export function addForecastFlags(command: Command): Command {
  return command
    .requiredOption('--target <columns>', 'what to forecast; several, between commas, share one model', repeated)
    .requiredOption('--kind <kind>', spelled(TARGET_KINDS), oneOf(TARGET_KINDS))
    .option(
      '--capacity <values>',
      'rated output in the unit of the values: one for all targets, or one each',
      listOf(positive),
    )
    .option('--latitude <degrees>', 'of a PV plant: one for all targets, or one each', listOf(number))
    .option('--longitude <degrees>', 'likewise, east of Greenwich', listOf(number))
    .option('--tilt <degrees>', 'of its modules from the horizontal: one for all targets, or one each', listOf(number))
    .option('--azimuth <degrees>', 'likewise, where they face, clockwise from north: 180 is south', listOf(number))
    .option('--holidays <region>', 'whose public holidays a load or price follows, such as CN, DE or DE-BY')
    .option(
      '--known-ahead <columns>',
      'weather forecasts and the like (default: columns filled in the rows to forecast)',
      repeated,
    )
    .option('--past <columns>', 'measurements (default: the other columns)', repeated)
    .option('--vendor <columns>', "someone else's forecast, one for each target", repeated)
    .option('--curtailed <columns>', 'above 0 where output was held down: one for all targets, or one each', repeated)
    .option('--quantiles <levels>', `levels between 0 and 1 (default: ${DEFAULT_QUANTILES.join()})`, levels)
    .option(
      '--horizon-hours <hours>',
      'length of a forecast (default: the rows after the last value, else 24)',
      positive,
    )
    .option('--backtest-days <days>', 'score forecasts of the last days with values, in place of forecasting', positive)
    .option('--lead-hours <hours>', 'in a backtest, from the issue time to the first period (default: 12)', number)
    .option('--retrain-days <days>', 'in a backtest, train again after this many days (default: never)', positive)
    .option(
      '--model <name>',
      `one model alone: ${spelled(MODEL_KINDS)} (default: the first, with a linear expert for prices and for wind with a vendor)`,
      oneOf(MODEL_KINDS),
    )
    .option('--linear-expert', 'combine the network with a regression that is refitted for each forecast')
    .option('--seed <number>', 'the same seed gives the same forecast', number, 1)
    .option('--units <count>', 'width of the hidden state, a multiple of 4', positive)
    .option('--epochs <count>', 'passes over the history', positive)
    .option('--ensemble-size <count>', 'networks whose quantiles are averaged', positive)
    .option('--learning-rate <rate>', "the optimiser's highest rate", positive)
    .option(
      '--cleaning-off <rules>',
      `cleaning rules not to apply, between commas: ${spelled(CLEANING_RULES)}`,
      (text, earlier: CleaningRule[] = []) => [
        ...earlier,
        ...text.split(',').map((rule) => oneOf(CLEANING_RULES)(rule.trim())),
      ],
    )
    .option('--json', 'print JSON')
    .setOptionValue('quantiles', levels(DEFAULT_QUANTILES.join()));
}
