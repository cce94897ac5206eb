import { graphql, type ResultOf } from '../schema/graphql.js';
import { ASSETS_FRAGMENT } from '../generated/asset-kinds.js';

const ProfileFragment = graphql(`
  fragment Profile on Profile {
    constant
    weekly {
      days
      from
      to
      value
    }
    otherwise
    series
    scale
    offset
    actualSeries
    forecast {
      model
      vendorSeries
      curtailedSeries
      capacitySeries
      vendorIsDerated
      linearExpert
      ownModel
      knownAheadSeries
      pastSeries
      pinnedModelId
      cleaningOff
    }
  }
`);

export const AssetsFragment = graphql(ASSETS_FRAGMENT, [ProfileFragment]);

export const ChangeFragment = graphql(`
  fragment Change on AssetChange {
    key
    kind
    change
    fields {
      field
      before
      after
    }
  }
`);

export type Profile = ResultOf<typeof ProfileFragment>;
export type Assets = ResultOf<typeof AssetsFragment>;
export type Change = ResultOf<typeof ChangeFragment>;
