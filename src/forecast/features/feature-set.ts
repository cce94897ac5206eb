// The features that need no input. A stored model lists its own by name, so a definition here never changes.
import type { TargetDescription } from './target-description.js';
import { tamed } from './earlier-days.js';
import { recurs } from './special-days.js';
import type { LastDay, Moment } from './target-state.js';
import { typicalCorrection } from './typical-week.js';

interface Feature {
  /** The name under which its attention weight is reported. */
  group: string;
  value: (moment: Moment) => number;
}

const TURN = 2 * Math.PI;
const YEAR_DAYS = 365.2425;

const fraction = (value: number) => value - Math.floor(value);
const standard = ({ state: { target } }: Moment, value: number) => (value - target.mean) / target.deviation;
const fading = (moment: Moment, hours: number) => Math.exp(-moment.ageHours / hours);
const ofSun = ({ state, index }: Moment, part: 'height' | 'horizontal' | 'planeOfArray') =>
  state.profile.sun?.[part][index] ?? 0;
const errorAt = (moment: Moment, index: number) => moment.recent.errors[index] || 0;

const recent = (value: Feature['value']): Feature => ({ group: 'recent values', value });
const lead = (hours: number): Feature => ({ group: 'lead time', value: (m) => fading(m, hours) });
const wave = (group: string, shape: (angle: number) => number, days: number): Feature => ({
  group,
  value: ({ state, index }) => shape(TURN * fraction(state.day[index]! / days)),
});
const weekday = (day: number): Feature => ({
  group: 'day of week',
  value: (m) => 2 * Number(m.state.weekday[m.index] === day),
});

/** Nothing for a target that is not on the tamed scale, which may share a model with one that is. */
const ofLastDay = (value: (day: LastDay, moment: Moment) => number): Feature => ({
  group: 'earlier days',
  value: (m) => (m.lastDay ? 2 * value(m.lastDay, m) : 0),
});
const earlier = (periodOf: (moment: Moment) => number) =>
  ofLastDay((day, m) => tamed(m.state.earlier!.at(periodOf(m)), day));

export const FEATURES = {
  vendor: { group: 'vendor forecast', value: (m) => (m.usesVendor ? standard(m, m.reference) : 0) },
  vendorMissing: { group: 'vendor forecast', value: (m) => (m.usesVendor ? 0 : 2) },
  usual: { group: 'usual value', value: (m) => standard(m, m.usual) },
  typicalByDay: { group: 'usual value', value: (m) => 2 * typicalCorrection(m, 'day') },
  typicalByWeek: { group: 'usual value', value: (m) => 2 * typicalCorrection(m, 'week') },
  leadHours: lead(4),
  leadDay: lead(24),
  leadWeek: lead(168),
  lastError: recent((m) => errorAt(m, m.latest) * m.carry),
  lastChange: recent((m) => 3 * (errorAt(m, m.latest) - errorAt(m, m.latest - 1)) * fading(m, 2)),
  dayError: recent((m) => (m.recent.dayMean[m.seen] ?? 0) * fading(m, 24)),
  weekError: recent((m) => 2 * (m.recent.weekMean[m.seen] ?? 0) * fading(m, 336)),
  errorSize: recent((m) => 2 * (m.recent.size[m.seen] ?? 0) * fading(m, 336)),
  sameTimeError: recent((m) => errorAt(m, m.sameTime) * fading(m, 96)),
  sameTimeMeanError: recent((m) => 2 * (m.recent.sameTimeMean[m.sameTime] ?? 0) * fading(m, 336)),
  dayBefore: earlier((m) => m.sameTime),
  twoDaysBefore: earlier((m) => m.sameTime - m.state.axis.perDay),
  threeDaysBefore: earlier((m) => m.sameTime - 2 * m.state.axis.perDay),
  weekBefore: earlier((m) => m.state.profile.sameTime(m.index, m.issue, 7)),
  lastValue: earlier((m) => m.seen),
  lastDayMean: ofLastDay((day) => day.mean),
  lastDayLow: ofLastDay((day) => day.low + 0.7),
  lastDayHigh: ofLastDay((day) => day.high - 0.7),
  unrest: ofLastDay((day, m) => Math.log(day.width / m.state.target.usualUnrest! / 2)),
  tamedUsual: { ...ofLastDay((day, m) => tamed(m.usual, day)), group: 'usual value' },
  tamedVendor: { ...ofLastDay((day, m) => (m.usesVendor ? tamed(m.reference, day) : 0)), group: 'vendor forecast' },
  envelope: { group: 'daylight', value: (m) => 3 * m.envelope - 1 },
  sunHeight: { group: 'daylight', value: (m) => 3 * ofSun(m, 'height') - 1 },
  clearSky: { group: 'daylight', value: (m) => 3 * ofSun(m, 'horizontal') - 1 },
  planeOfArray: { group: 'daylight', value: (m) => 3 * ofSun(m, 'planeOfArray') - 1 },
  // What a forecast of horizontal radiation must be multiplied by.
  planeGain: {
    group: 'daylight',
    value: (m) => 2 * Math.log((ofSun(m, 'planeOfArray') + 0.05) / (ofSun(m, 'horizontal') + 0.05)),
  },
  daySine: wave('time of day', Math.sin, 1),
  dayCosine: wave('time of day', Math.cos, 1),
  halfDaySine: wave('time of day', Math.sin, 0.5),
  halfDayCosine: wave('time of day', Math.cos, 0.5),
  yearSine: wave('season', Math.sin, YEAR_DAYS),
  yearCosine: wave('season', Math.cos, YEAR_DAYS),
  monday: weekday(0),
  friday: weekday(4),
  saturday: weekday(5),
  sunday: weekday(6),
  holiday: { group: 'holidays', value: (m) => 15 * (1 - m.state.profile.holidayShare[m.index]!) },
  publicHoliday: { group: 'holidays', value: (m) => 3 * m.state.profile.isHoliday[m.index]! },
  afterPublicHoliday: { group: 'holidays', value: (m) => 3 * (m.state.profile.isHoliday[m.sameTime] ?? 0) },
} satisfies Record<string, Feature>;

export type FeatureName = keyof typeof FEATURES;

/** A feature that cannot matter is left out, since a network would use it to recognise its training days. */
export function chooseFeatures(targets: TargetDescription[], historyDays: number): FeatureName[] {
  const vendor = targets.some((target) => target.hasVendorForecast);
  const cyclic = targets.some(({ kind }) => kind !== 'WIND');
  const social = targets.some(({ kind }) => kind === 'LOAD' || kind === 'PRICE');
  const when = (wanted: boolean, ...names: FeatureName[]) => (wanted ? names : []);
  const someTamed = targets.some(({ usualUnrest }) => usualUnrest);
  const somePlain = targets.some(({ usualUnrest }) => !usualUnrest);
  return [
    ...when(true, 'leadHours', 'leadDay', 'lastError', 'lastChange', 'dayError', 'daySine', 'dayCosine'),
    ...when(vendor && somePlain, 'vendor'),
    ...when(vendor, 'vendorMissing'),
    ...when(vendor || cyclic, 'leadWeek'),
    ...when(vendor || (cyclic && somePlain), 'weekError', 'errorSize', 'sameTimeMeanError'),
    ...when(cyclic && somePlain, 'usual', 'sameTimeError'),
    ...when(cyclic, 'halfDaySine', 'halfDayCosine'),
    ...when(someTamed, 'dayBefore', 'twoDaysBefore', 'threeDaysBefore', 'weekBefore', 'tamedUsual', 'lastValue'),
    ...when(someTamed, 'lastDayMean', 'lastDayLow', 'lastDayHigh', 'unrest'),
    ...when(someTamed && vendor, 'tamedVendor'),
    ...when(
      targets.some(({ kind }) => kind === 'PV'),
      'envelope',
    ),
    ...when(
      targets.some(({ kind, position }) => kind === 'PV' && position),
      'sunHeight',
      'clearSky',
    ),
    ...when(
      targets.some(({ orientation }) => orientation),
      'planeOfArray',
      'planeGain',
    ),
    // From one year alone a network would take that year's drift of a load or a vendor for the season.
    ...when(historyDays >= (social || (vendor && !cyclic) ? 725 : 360), 'yearSine', 'yearCosine'),
    ...when(social, 'monday', 'friday'),
    // Output is cut back on weekends with low prices, which vendors do not forecast.
    ...when(social || vendor, 'saturday', 'sunday'),
    ...when(
      targets.some(({ specialDays }) => specialDays && recurs(specialDays)),
      'holiday',
    ),
    ...when(
      targets.some(({ holidays }) => holidays),
      'publicHoliday',
      'afterPublicHoliday',
    ),
  ];
}
