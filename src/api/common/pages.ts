import { ArgsType, Field, Int, ObjectType, type ClassType } from 'type-graphql';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../../core/pages.js';

@ArgsType()
export class PageArgs {
  @Field(() => Int, {
    nullable: true,
    description: `How many to return: ${DEFAULT_PAGE_SIZE} if left out, at most ${MAX_PAGE_SIZE}.`,
  })
  first?: number | null;

  @Field(() => String, { nullable: true, description: 'The `endCursor` of the page before.' })
  after?: string | null;
}

@ObjectType({ description: 'Where a page ends.' })
export class PageInfo {
  @Field(() => Boolean, { description: 'Whether more follow.' })
  hasNextPage!: boolean;

  @Field(() => String, { nullable: true, description: 'Pass as `after` for the next page. Null on an empty page.' })
  endCursor!: string | null;
}

/** The type `<name>Connection`: one cursor page of a list. */
export function defineConnection(name: string, nodeType: () => ClassType | (abstract new () => object)): ClassType {
  @ObjectType(`${name}Connection`, { description: `One page of a list of ${name} objects.` })
  class Connection {
    @Field(() => [nodeType()], { description: 'The objects on this page.' })
    nodes!: object[];

    @Field(() => PageInfo, { description: 'Where this page ends.' })
    pageInfo!: PageInfo;
  }
  return Connection;
}
