import { graphql } from '../api/graphql.js';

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
