import { Field, Float, ID, InputType, ObjectType, type ClassType } from 'type-graphql';
import { CleaningRuleEnum, ModelKindEnum } from '../common/model-kind.js';
import { defineEnum } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';
import * as tables from './profile-fields.js';
import type { FieldKind, FieldTable } from './profile-fields.js';

type Side = 'output' | 'input';
type TypePair = Record<Side, ClassType>;
type GraphType = ReturnType<NonNullable<Parameters<typeof Field>[0]>>;
type FieldSpec = [name: string, type: (side: Side) => GraphType, description: string, nullable: Record<Side, boolean>];

export const AssetKindEnum = defineEnum('AssetKind', 'The kinds of asset.', {
  GRID_CONNECTION: 'The connection to the public grid; its key is always `grid`.',
  LOAD: 'Demand to be served.',
  GAS_UNIT: 'A gas unit.',
  WIND_FARM: 'A wind farm.',
  PV_PLANT: 'A PV plant.',
  HVDC_LINK: 'An HVDC link.',
  STORAGE_UNIT: 'A battery or other storage.',
  INTERRUPTIBLE_LOAD: 'Demand that can be shed for a compensation.',
});

function definePair(name: string, description: string, fields: FieldSpec[]): TypePair {
  const define = (side: Side) => {
    const type = class {};
    for (const [field, typeOf, description, nullable] of fields) {
      Field(() => typeOf(side), { description, nullable: nullable[side] })(type.prototype, field);
    }
    if (side === 'output') ObjectType(name, { description })(type);
    else InputType(`${name}Input`, { description: `${description} A field left out is kept; null clears it.` })(type);
    return type;
  };
  return { output: define('output'), input: define('input') };
}

const TYPE_OF_KIND: Record<FieldKind, (side: Side) => GraphType> = {
  number: () => Float,
  boolean: () => Boolean,
  text: () => String,
  texts: () => [String],
  id: () => ID,
  time: () => DateTimeScalar,
  model: () => ModelKindEnum,
  cleaningRules: () => [CleaningRuleEnum],
  profile: (side) => profile[side],
  forecast: (side) => forecast[side],
  commitment: (side) => commitment[side],
  valvePoint: (side) => valvePoint[side],
  outages: (side) => [outage[side]],
};

// Every input is optional, because an edit names only what changes; the service says what a new asset lacks.
function fromTable(table: FieldTable): FieldSpec[] {
  return Object.entries(table).map(([name, [kind, description, optional]]) => {
    return [name, TYPE_OF_KIND[kind], description, { output: optional !== undefined, input: true }];
  });
}

const forecast = definePair('ProfileForecast', 'How a series is forecast.', fromTable(tables.FORECAST_FIELDS));
const profile = definePair(
  'Profile',
  'A number for each period: a constant, or a series. An edit that names `constant` or `series` replaces the whole profile.',
  fromTable(tables.PROFILE_FIELDS),
);
const outage = definePair('Outage', 'A planned outage.', fromTable(tables.OUTAGE_FIELDS));
const commitment = definePair('Commitment', 'How a gas unit starts and stops.', fromTable(tables.COMMITMENT_FIELDS));
const valvePoint = definePair(
  'ValvePoint',
  'Adds |e·sin(f·(minMw − P))| to the hourly cost of a gas unit.',
  fromTable(tables.VALVE_POINT_FIELDS),
);

const KEY: FieldSpec = ['key', () => String, 'Unique among the assets of a scenario.', { output: false, input: false }];
const NAME = fromTable({ name: ['text', 'A name for people.', 'optional'] });

function assetList(list: string, typeName: string, description: string, table: FieldTable): FieldSpec {
  const pair = definePair(typeName, description, [KEY, ...NAME, ...fromTable(table)]);
  return [list, (side) => [pair[side]], `${description} One for each key.`, { output: false, input: true }];
}

const GRID = 'The connection to the public grid. Without one the plant is an island.';
const grid = definePair('GridConnection', GRID, [...NAME, ...fromTable(tables.GRID_FIELDS)]);

export const { output: AssetsType, input: AssetsInput } = definePair('Assets', 'The assets of a plant, by kind.', [
  ['grid', (side) => grid[side], GRID, { output: true, input: true }],
  assetList('loads', 'Load', 'Demand to be served.', tables.LOAD_FIELDS),
  assetList('gasUnits', 'GasUnit', 'A gas unit.', tables.GAS_UNIT_FIELDS),
  assetList('windFarms', 'WindFarm', 'A wind farm.', tables.RENEWABLE_PLANT_FIELDS),
  assetList('pvPlants', 'PvPlant', 'A PV plant.', tables.RENEWABLE_PLANT_FIELDS),
  assetList('hvdcLinks', 'HvdcLink', 'An HVDC link that brings in wind or PV power.', tables.HVDC_LINK_FIELDS),
  assetList('storageUnits', 'StorageUnit', 'A battery or other storage.', tables.STORAGE_UNIT_FIELDS),
  assetList('interruptibleLoads', 'InterruptibleLoad', 'Demand that can be shed.', tables.INTERRUPTIBLE_LOAD_FIELDS),
]);
