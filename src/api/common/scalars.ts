import { GraphQLScalarType } from 'graphql';
import { GraphQLDateTime, GraphQLJSON, GraphQLLocalDate } from 'graphql-scalars';

/** A `Date` object inside the server. */
export const DateTimeScalar = GraphQLDateTime;

/** A `YYYY-MM-DD` string inside the server too, so that no time zone can shift it. */
export const DateScalar = new GraphQLScalarType({
  ...GraphQLLocalDate.toConfig(),
  name: 'Date',
  description: 'A calendar day in the time zone of the portfolio, as YYYY-MM-DD.',
});

export const JsonScalar = GraphQLJSON;
