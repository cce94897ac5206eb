import { Field, Float, Int, ObjectType } from 'type-graphql';
import { DateTimeScalar } from '../common/scalars.js';
import { CurtailmentTotalsType } from './result-types.js';

@ObjectType('DispatchPeriod', {
  description:
    'One period of a plan, summed over the assets of each kind. ' +
    'gas + wind + PV − link loss + grid + discharge − charge = demand − interrupted.',
})
export class DispatchPeriodType {
  @Field(() => Int, { description: 'Its position in every list of the schedule, from 0.' })
  index!: number;

  @Field(() => DateTimeScalar, { description: 'When it starts.' })
  start!: Date;

  @Field(() => DateTimeScalar, { description: 'When it ends.' })
  end!: Date;

  @Field(() => Float, { description: 'Demand before interruptions, in MW.' })
  demandMw!: number;

  @Field(() => Float, { description: 'Output of the gas units, in MW.' })
  gasMw!: number;

  @Field(() => Float, { description: 'Output of the wind farms before link losses, in MW.' })
  windMw!: number;

  @Field(() => Float, { description: 'Output of the PV plants before link losses, in MW.' })
  pvMw!: number;

  @Field(() => Float, { description: 'Lost on the HVDC links, in MW.' })
  linkLossMw!: number;

  @Field(() => Float, { description: 'Flow from the grid, in MW; negative for export.' })
  gridMw!: number;

  @Field(() => Float, { description: 'Drawn by storage, in MW.' })
  chargeMw!: number;

  @Field(() => Float, { description: 'Delivered by storage, in MW.' })
  dischargeMw!: number;

  @Field(() => Float, { description: 'Demand that is interrupted, in MW.' })
  interruptedMw!: number;

  @Field(() => Float, { description: 'Wind power that is available and not used, in MW.' })
  windCurtailedMw!: number;

  @Field(() => Float, { description: 'PV power that is available and not used, in MW.' })
  pvCurtailedMw!: number;

  @Field(() => Float, { nullable: true, description: 'Price of import, in currency per MWh. Null for an island.' })
  buyPrice!: number | null;

  @Field(() => Float, { nullable: true, description: 'Price of export, in currency per MWh. Null for an island.' })
  sellPrice!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: 'Cost of further demand, in currency per MWh. Null if it was not found in time.',
  })
  marginalPrice!: number | null;
}

@ObjectType('GridSchedule', { description: 'The plan of the grid connection, with one value a period.' })
class GridScheduleType {
  @Field(() => [Float], { description: 'Flow from the grid, in MW; negative for export.' })
  powerMw!: number[];

  @Field(() => [Float], { description: 'Price of import, in currency per MWh.' })
  buyPrice!: number[];

  @Field(() => [Float], { description: 'Price of export, in currency per MWh.' })
  sellPrice!: number[];
}

@ObjectType({ description: 'The plan of one asset.' })
abstract class KeyedSchedule {
  @Field(() => String, { description: "The asset's key." })
  key!: string;
}

@ObjectType('LoadSchedule', { description: 'What a load is planned to draw, with one value a period.' })
class LoadScheduleType extends KeyedSchedule {
  @Field(() => [Float], { description: 'Demand before interruptions, in MW.' })
  demandMw!: number[];
}

@ObjectType('GasUnitSchedule', { description: 'The plan of a gas unit, with one value a period.' })
class GasUnitScheduleType extends KeyedSchedule {
  @Field(() => [Float], { description: 'Output, in MW.' })
  powerMw!: number[];

  @Field(() => [Boolean], { description: 'Whether it runs.' })
  on!: boolean[];
}

@ObjectType('RenewableSchedule', { description: 'The plan of a wind farm or PV plant, with one value a period.' })
class RenewableScheduleType extends KeyedSchedule {
  @Field(() => String, { nullable: true, description: 'The key of the link that it feeds, if any.' })
  hvdcLink!: string | null;

  @Field(() => [Float], { description: 'What it could make, in MW; 0 in an outage.' })
  availableMw!: number[];

  @Field(() => [Float], { description: 'Output before link losses, in MW.' })
  powerMw!: number[];

  @Field(() => [Float], { description: 'Available and not used, in MW.' })
  curtailedMw!: number[];

  @Field(() => [Float], { description: 'The part of `curtailedMw` that is due to its link, in MW.' })
  linkFullMw!: number[];

  @Field(() => CurtailmentTotalsType, { description: 'Its curtailment over the horizon.' })
  curtailment!: CurtailmentTotalsType;
}

@ObjectType('HvdcLinkSchedule', { description: 'The flows on an HVDC link, with one value a period, and its worth.' })
class HvdcLinkScheduleType extends KeyedSchedule {
  @Field(() => [Float], { description: 'What it can carry, in MW; 0 in an outage.' })
  capacityMw!: number[];

  @Field(() => [Float], { description: 'Sent by its plants, in MW.' })
  sentMw!: number[];

  @Field(() => [Float], { description: 'Delivered after losses, in MW.' })
  deliveredMw!: number[];

  @Field(() => Float, { description: 'Lost over the horizon, in MWh.' })
  lossesMwh!: number;

  @Field(() => Float, {
    nullable: true,
    description:
      'What capacity is worth over the horizon at the margin, in currency per MW. Null where marginal prices are.',
  })
  valuePerMw!: number | null;

  @Field(() => Float, {
    nullable: true,
    description:
      'What a whole further MW would have saved, in currency. Null too where the case is too large to solve again.',
  })
  savingOfOneMoreMw!: number | null;
}

@ObjectType('StorageUnitSchedule', { description: 'The plan of a storage unit, with one value a period.' })
class StorageUnitScheduleType extends KeyedSchedule {
  @Field(() => Float, { description: 'Its capacity in this run, in MWh.' })
  capacityMwh!: number;

  @Field(() => Float, { description: 'State of charge before the first period, as a share of capacity.' })
  initialSoc!: number;

  @Field(() => [Float], { description: 'Drawn, in MW.' })
  chargeMw!: number[];

  @Field(() => [Float], { description: 'Delivered, in MW.' })
  dischargeMw!: number[];

  @Field(() => [Float], { description: 'State of charge at the end of the period, as a share of capacity.' })
  soc!: number[];
}

@ObjectType('InterruptibleLoadSchedule', { description: 'The plan of an interruptible load, with one value a period.' })
class InterruptibleLoadScheduleType extends KeyedSchedule {
  @Field(() => [Float], { description: 'Demand that is interrupted, in MW.' })
  interruptedMw!: number[];
}

@ObjectType('Schedule', { description: 'A verified plan for every asset.' })
export class ScheduleType {
  @Field(() => GridScheduleType, { nullable: true, description: 'The grid connection. Null for an island.' })
  grid!: GridScheduleType | null;

  @Field(() => [LoadScheduleType], { description: 'The loads.' })
  loads!: LoadScheduleType[];

  @Field(() => [GasUnitScheduleType], { description: 'The gas units.' })
  gasUnits!: GasUnitScheduleType[];

  @Field(() => [RenewableScheduleType], { description: 'The wind farms.' })
  windFarms!: RenewableScheduleType[];

  @Field(() => [RenewableScheduleType], { description: 'The PV plants.' })
  pvPlants!: RenewableScheduleType[];

  @Field(() => [HvdcLinkScheduleType], { description: 'The HVDC links.' })
  hvdcLinks!: HvdcLinkScheduleType[];

  @Field(() => [StorageUnitScheduleType], { description: 'The storage units.' })
  storageUnits!: StorageUnitScheduleType[];

  @Field(() => [InterruptibleLoadScheduleType], { description: 'The interruptible loads.' })
  interruptibleLoads!: InterruptibleLoadScheduleType[];
}
