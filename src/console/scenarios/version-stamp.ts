import { graphql } from '../schema/graphql.js';

export const VersionStampFragment = graphql(`
  fragment VersionStamp on ScenarioVersion {
    number
    message
    createdAt
    author {
      name
    }
  }
`);
