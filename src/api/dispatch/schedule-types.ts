import { Float, Int, type ClassType } from 'type-graphql';
import { FLOWS, KINDS, quantitiesOf, type Kind } from '../../dispatch/index.js';
import { defineType, withUnit, type FieldSpecs } from '../common/declared-types.js';
import { DateTimeScalar } from '../common/scalars.js';
import { CurtailmentTotalsType } from './result-types.js';

const totalsOf = (role: string) => FLOWS.flatMap((flow) => (flow.role === role ? flow.total : []));
const balance = `${[totalsOf('supply').join(' + '), ...totalsOf('draw')].join(' − ')} = ${totalsOf('demand').join(' + ')}`;

export const DispatchPeriodType = defineType(
  'DispatchPeriod',
  `One period of a plan, summed over the assets of each kind. ${balance}.`,
  {
    index: [Int, 'Its position in every list of the schedule, from 0.'],
    start: [DateTimeScalar, 'When it starts.'],
    end: [DateTimeScalar, 'When it ends.'],
    ...Object.fromEntries(
      FLOWS.map(({ total, kind, quantity }) => [total, [Float, `${kind.many}: ${withUnit(quantity)}`]]),
    ),
    buyPrice: [Float, 'Price of import, in currency per MWh. Null for an island.', true],
    sellPrice: [Float, 'Price of export, in currency per MWh. Null for an island.', true],
    marginalPrice: [Float, 'Cost of further demand, in currency per MWh. Null if it was not found in time.', true],
  },
);

const GRAPH_TYPES = { flags: [Boolean], number: Float, key: String, curtailment: CurtailmentTotalsType };
const types = new Map<string, ClassType>();

function scheduleType(kind: Kind): ClassType {
  const { typeName } = kind.schedule;
  const fields: FieldSpecs = kind.onlyKey ? {} : { key: [String, "The asset's key."] };
  for (const [name, quantity] of quantitiesOf(kind)) {
    fields[name] = [quantity.type ? GRAPH_TYPES[quantity.type] : [Float], withUnit(quantity), quantity.nullable];
  }
  const users = KINDS.filter(({ schedule }) => schedule.typeName === typeName).map(({ one }) => one);
  const description = `${users.join(' or ')}: its plan. Each list has one value a period.`;
  if (!types.has(typeName)) types.set(typeName, defineType(typeName, description, fields));
  return types.get(typeName)!;
}

export const ScheduleType = defineType(
  'Schedule',
  'A verified plan for every asset.',
  Object.fromEntries(
    KINDS.map((kind) => [
      kind.slot,
      kind.onlyKey
        ? [scheduleType(kind), `${kind.one}. Null if the plant has none.`, true]
        : [[scheduleType(kind)], `${kind.many}.`],
    ]),
  ),
);
