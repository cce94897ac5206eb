/** The fields of each asset kind, described once for both its GraphQL type and its input type. */

export type FieldKind =
  'number' | 'boolean' | 'text' | 'texts' | 'id' | 'time' | 'model' | 'cleaningRules' | NestedKind | 'outages';
type NestedKind = 'profile' | 'forecast' | 'commitment' | 'valvePoint';

/** `optional` marks a field that a stored asset may lack. */
export type FieldTable = Record<string, [kind: FieldKind, description: string, optional?: 'optional']>;

export const FORECAST_FIELDS: FieldTable = {
  model: ['model', 'The kind of model. Default: IMPROVED_LSTM.'],
  vendorSeries: [
    'text',
    "Key of a series with a vendor's forecast of the same quantity: input and baseline.",
    'optional',
  ],
  curtailedSeries: ['text', 'Key of a series that is not 0 in curtailed periods, which training skips.', 'optional'],
  knownAheadSeries: ['texts', 'Keys of series known for the periods being forecast, such as weather forecasts.'],
  pastSeries: ['texts', 'Keys of series known only up to the issue time, such as measured weather.'],
  cleaningOff: ['cleaningRules', 'Cleaning rules that its model does not apply. Default: none.', 'optional'],
  pinnedModelId: ['id', 'Always use this trained model, in place of the newest one that fits.', 'optional'],
};

export const PROFILE_FIELDS: FieldTable = {
  constant: ['number', 'The same value in every period, in the unit of the field.', 'optional'],
  series: ['text', 'Key of the series that drives the field: value = scale × series + offset.', 'optional'],
  scale: ['number', 'Factor on the series. Default: 1.', 'optional'],
  offset: ['number', 'Added after scaling, in the unit of the field. Default: 0.', 'optional'],
  actualSeries: ['text', 'Key of the series with what really happened, for settlement. Default: `series`.', 'optional'],
  forecast: ['forecast', 'If set, `series` is history and is forecast; otherwise it is read as it is.', 'optional'],
};

export const OUTAGE_FIELDS: FieldTable = {
  start: ['time', 'When the asset goes out of service.'],
  end: ['time', 'When it is back.'],
};

export const COMMITMENT_FIELDS: FieldTable = {
  initiallyOn: ['boolean', 'Whether the unit runs just before the first period.'],
  hoursInState: ['number', 'How long it has been on or off by then, in hours. Default: long ago.', 'optional'],
  startupCost: ['number', 'Cost of one start, in currency. Default: 0.'],
  minUpHours: ['number', 'Shortest time on, in hours. Default: 0.'],
  minDownHours: ['number', 'Shortest time off, in hours. Default: 0.'],
};

export const VALVE_POINT_FIELDS: FieldTable = {
  amplitude: ['number', 'e, in currency per hour.'],
  frequency: ['number', 'f, in radians per MW.'],
};

const OUTAGES: FieldTable = { outages: ['outages', 'Planned outages. A period that overlaps one is out.', 'optional'] };

const RAMPS: FieldTable = {
  rampUpMwPerHour: ['number', 'Fastest rise, in MW per hour. Default: no limit.', 'optional'],
  rampDownMwPerHour: ['number', 'Fastest fall, in MW per hour. Default: no limit.', 'optional'],
  initialMw: [
    'number',
    'Power just before the first period, in MW. Without it no ramp limits that period.',
    'optional',
  ],
};

export const GRID_FIELDS: FieldTable = {
  importLimitMw: ['profile', 'Most that can be drawn, in MW.'],
  exportLimitMw: ['profile', 'Most that can be fed in, in MW.'],
  buyPrice: ['profile', 'Day-ahead price of imports, in currency per MWh.'],
  sellPrice: ['profile', 'Day-ahead price of exports, in currency per MWh.'],
  imbalanceBuyPrice: ['profile', 'Price of being short of the planned position, in currency per MWh.', 'optional'],
  imbalanceSellPrice: ['profile', 'Price received for being long, in currency per MWh.', 'optional'],
  imbalanceSpread: [
    'number',
    'In place of imbalance prices: their distance from the day-ahead prices, in currency per MWh.',
    'optional',
  ],
};

export const LOAD_FIELDS: FieldTable = {
  demandMw: ['profile', 'Demand, in MW.'],
  upwardReserveMw: ['profile', 'Upward reserve that the plant must hold for this load, in MW.', 'optional'],
};

export const GAS_UNIT_FIELDS: FieldTable = {
  minMw: ['number', 'Least output while on, in MW.'],
  maxMw: ['number', 'Most output, in MW.'],
  ...RAMPS,
  quadraticCost: ['number', 'a in a·P² + b·P + c, in currency per MW² and hour. Default: 0.'],
  linearCost: ['number', 'b in a·P² + b·P + c, in currency per MWh. Default: 0.'],
  noLoadCost: ['number', 'c in a·P² + b·P + c, in currency per hour. Default: 0.'],
  heatRate: ['number', 'Fuel burnt, in MWh of fuel per MWh of power.', 'optional'],
  fuelPrice: ['profile', 'Price of fuel, in currency per MWh of fuel. Adds to `linearCost`.', 'optional'],
  emissionsTonnesPerMwh: ['number', 'CO₂ emitted, in tonnes per MWh of power.', 'optional'],
  carbonPrice: ['profile', 'Price of CO₂, in currency per tonne.', 'optional'],
  commitment: ['commitment', 'Lets the unit start and stop. Without it the unit is always on.', 'optional'],
  valvePoint: ['valvePoint', 'A ripple on the cost curve.', 'optional'],
  ...OUTAGES,
};

export const RENEWABLE_PLANT_FIELDS: FieldTable = {
  capacityMw: ['number', 'Rated power, in MW.'],
  availableMw: ['profile', 'What the weather allows, in MW.'],
  operatingCost: ['number', 'Cost of output, in currency per MWh. Default: 0.'],
  curtailmentPenalty: ['number', 'Weight on unused power, in currency per MWh; nobody pays it. Default: 0.'],
  hvdcLink: ['text', 'Key of the HVDC link that carries its output.', 'optional'],
  ...OUTAGES,
};

export const HVDC_LINK_FIELDS: FieldTable = {
  capacityMw: ['profile', 'Most that its plants can send together, in MW.'],
  lossFraction: ['number', 'Share of the power sent that is lost, from 0 to below 1. Default: 0.'],
  ...RAMPS,
  ...OUTAGES,
};

export const STORAGE_UNIT_FIELDS: FieldTable = {
  capacityMwh: ['number', 'Energy held when full, in MWh.'],
  maxChargeMw: ['number', 'Fastest charging, in MW.'],
  maxDischargeMw: ['number', 'Fastest discharging, in MW.'],
  chargeEfficiency: ['number', 'Share of charged energy that is stored, above 0 and at most 1.'],
  dischargeEfficiency: ['number', 'Share of withdrawn energy that is delivered, above 0 and at most 1.'],
  initialSoc: ['number', 'State of charge before the first period, as a share of capacity.'],
  minSoc: ['number', 'Lowest state of charge, as a share of capacity. Default: 0.'],
  maxSoc: ['number', 'Highest state of charge, as a share of capacity. Default: 1.'],
  finalSoc: ['number', 'Lowest state of charge at the end, as a share of capacity. Default: `initialSoc`.', 'optional'],
  chargeCost: ['number', 'Wear from charging, in currency per MWh. Default: 0.'],
  dischargeCost: ['number', 'Wear from discharging, in currency per MWh. Default: 0.'],
  ...OUTAGES,
};

export const INTERRUPTIBLE_LOAD_FIELDS: FieldTable = {
  maxInterruptionMw: ['profile', 'Most demand that can be shed, in MW.'],
  compensation: ['number', 'Paid for shed demand, in currency per MWh.'],
  maxDailyEnergyMwh: ['number', 'Most that can be shed in one calendar day, in MWh.', 'optional'],
};
