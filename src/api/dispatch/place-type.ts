import { Field, Float, ObjectType, registerEnumType, Root } from 'type-graphql';
import type { PlaceFlow } from '../../dispatch/index.js';

const PlaceKindEnum = { SITE: 'SITE', HVDC_LINK: 'HVDC_LINK' } as const;
registerEnumType(PlaceKindEnum, {
  name: 'PlaceKind',
  description: 'What assets can stand behind.',
  valuesConfig: {
    SITE: { description: 'A connection with limits of its own, and no losses.' },
    HVDC_LINK: { description: 'An HVDC link, which may have losses, ramps and outages.' },
  },
});

const worth = (limit: string) =>
  `What one more MW of the ${limit} limit in that period is worth at the margin, in currency per MW. Null where the plan has no marginal prices.`;

@ObjectType('PlaceSchedule', {
  description:
    'A site or HVDC link in a plan. Each list of numbers has one a period. Export is towards the rest of the plant, and powers are measured at the end of its assets.',
})
export class PlaceScheduleType {
  @Field(() => String, { description: 'The key of the site or link.' })
  key!: string;

  @Field(() => PlaceKindEnum, { name: 'kind', description: 'Which of the two it is.' })
  kindName(@Root() { kind }: PlaceFlow) {
    return kind === 'site' ? PlaceKindEnum.SITE : PlaceKindEnum.HVDC_LINK;
  }

  @Field(() => [String], { description: 'The keys of the assets behind it.' })
  assets!: string[];

  @Field(() => [Float], { description: "Most that they can draw, in MW: a link's reverse capacity. 0 in an outage." })
  importLimitMw!: number[];

  @Field(() => [Float], { description: "Most that they can feed in, in MW: a link's capacity. 0 in an outage." })
  exportLimitMw!: number[];

  @Field(() => [Float], { description: 'What they make less what they take, in MW.' })
  flowMw!: number[];

  @Field(() => [Float], { description: 'Lost on the way, in MW. The plant receives the flow less this.' })
  lossMw!: number[];

  @Field(() => [Float], { description: 'Wind and sun behind it that are curtailed while it is at a limit, in MW.' })
  curtailedMw!: number[];

  @Field(() => [Float], {
    nullable: 'itemsAndList',
    description:
      'Cost of further demand behind it, in currency per MWh; where no more can be served, the saving of less. Null in a period in which neither is possible, and as a whole where the plan has no marginal prices.',
  })
  marginalPrices!: (number | null)[] | null;

  @Field(() => [Float], { nullable: true, description: worth('import') })
  importValuePerMw!: number[] | null;

  @Field(() => [Float], { nullable: true, description: worth('export') })
  exportValuePerMw!: number[] | null;
}
