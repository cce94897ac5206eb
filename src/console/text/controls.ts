import { DECLARED_KINDS } from '../generated/asset-kinds.js';
import { READ_OPTIONS } from './read-options.js';

interface Named {
  name: string;
  label: string;
  fields?: readonly Named[];
}

const flatten = (fields: readonly Named[]): Named[] => fields.flatMap((one) => [one, ...flatten(one.fields ?? [])]);
const ASSET_FIELDS = new Map(
  DECLARED_KINDS.flatMap(({ fields }) => flatten(fields)).map(({ name, label }) => [name, label]),
);

/** The label of the control that stands for a name of the API. */
export const CONTROLS = new Map([
  ...ASSET_FIELDS,
  ...Object.entries(READ_OPTIONS).map(([name, { label }]) => [name, label] as const),
  ...Object.entries({
    actualSeries: 'Series of actuals',
    afterMinutes: 'Minutes after its end',
    again: 'If this file was imported before, undo the corrections made since',
    asOf: 'Data cut-off',
    auditVerification: 'Audit',
    bidRunId: 'Bid',
    clearingId: 'Clearing',
    awardedMw: 'Awarded',
    azimuthDegrees: 'Azimuth of the panels (°)',
    capacitySeries: 'Series of capacity in service',
    curtailedSeries: 'Series of curtailment',
    dailyAt: 'Or daily at',
    daysBefore: 'On the day before',
    dropAboveCapacity: "Count values above a plant's capacity as missing",
    everyMinutes: 'Every (min)',
    expiresAt: 'Last day',
    forecastModels: 'Models',
    fromDay: 'First day',
    gateClosure: 'Gate closure',
    headHash: 'Earlier head hash',
    knownAt: 'Known',
    linearExpert: 'Add a linear expert',
    localTime: 'Plan tomorrow at',
    maxAgeMinutes: 'Oldest measurement (min)',
    ownModel: 'A model of its own',
    // Several kinds have these two, each under a label of its own.
    maxMw: 'Maximum',
    minMw: 'Minimum',
    positionOf: 'At the position of series',
    powerSeries: 'Series of its output',
    priceStep: 'Price step',
    runId: 'Run',
    runIds: 'Runs',
    scenarioUnarchive: 'Unarchive',
    socSeries: 'Series of its SOC',
    tiltDegrees: 'Tilt of the panels (°)',
    timeLimitSeconds: 'Time limit (s)',
    toDay: 'Last day',
    tokenVariable: 'Token variable',
    volumeStepMw: 'Volume step',
    vendorIsDerated: 'The vendor allows for that capacity',
    vendorSeries: "Vendor's forecast",
  }),
]);

function labelOf(name: string): string {
  const spaced = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return CONTROLS.get(name) ?? spaced.charAt(0).toUpperCase() + spaced.slice(1);
}

/** For an input's path, such as `assets.grid.buyPrice.scale`: its last step, after any asset's field that holds it. */
export function labelOfPath(path: string): string {
  const steps = path.replace(/\[\d+\]/g, '').split('.');
  const shown = steps.filter((step, index) => index === steps.length - 1 || ASSET_FIELDS.has(step));
  return shown.map(labelOf).join(', ');
}
