import { graphql, type ResultOf } from '../api/graphql.js';

export const SeriesNameFragment = graphql(`
  fragment SeriesName on Series {
    key
    name
    unit
  }
`);

export type SeriesName = ResultOf<typeof SeriesNameFragment>;
