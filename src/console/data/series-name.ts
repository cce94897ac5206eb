import { graphql, type ResultOf } from '../schema/graphql.js';

export const SeriesNameFragment = graphql(`
  fragment SeriesName on Series {
    key
    name
    unit
  }
`);

export type SeriesName = ResultOf<typeof SeriesNameFragment>;
