import { graphql, type ResultOf } from '../api/graphql.js';

const ProfileFragment = graphql(`
  fragment Profile on Profile {
    constant
    series
    scale
    offset
    actualSeries
    forecast {
      model
      vendorSeries
      curtailedSeries
      knownAheadSeries
      pastSeries
      pinnedModelId
    }
  }
`);

const OutageFragment = graphql(`
  fragment Outage on Outage {
    start
    end
  }
`);

export const AssetsFragment = graphql(
  `
    fragment Assets on Assets {
      grid {
        name
        importLimitMw {
          ...Profile
        }
        exportLimitMw {
          ...Profile
        }
        buyPrice {
          ...Profile
        }
        sellPrice {
          ...Profile
        }
        imbalanceBuyPrice {
          ...Profile
        }
        imbalanceSellPrice {
          ...Profile
        }
        imbalanceSpread
      }
      loads {
        key
        name
        demandMw {
          ...Profile
        }
        upwardReserveMw {
          ...Profile
        }
      }
      gasUnits {
        key
        name
        minMw
        maxMw
        rampUpMwPerHour
        rampDownMwPerHour
        initialMw
        quadraticCost
        linearCost
        noLoadCost
        heatRate
        fuelPrice {
          ...Profile
        }
        emissionsTonnesPerMwh
        carbonPrice {
          ...Profile
        }
        commitment {
          initiallyOn
          hoursInState
          startupCost
          minUpHours
          minDownHours
        }
        valvePoint {
          amplitude
          frequency
        }
        outages {
          ...Outage
        }
      }
      windFarms {
        key
        name
        capacityMw
        availableMw {
          ...Profile
        }
        operatingCost
        curtailmentPenalty
        hvdcLink
        outages {
          ...Outage
        }
      }
      pvPlants {
        key
        name
        capacityMw
        availableMw {
          ...Profile
        }
        operatingCost
        curtailmentPenalty
        hvdcLink
        outages {
          ...Outage
        }
      }
      hvdcLinks {
        key
        name
        capacityMw {
          ...Profile
        }
        lossFraction
        rampUpMwPerHour
        rampDownMwPerHour
        initialMw
        outages {
          ...Outage
        }
      }
      storageUnits {
        key
        name
        capacityMwh
        maxChargeMw
        maxDischargeMw
        chargeEfficiency
        dischargeEfficiency
        initialSoc
        minSoc
        maxSoc
        finalSoc
        chargeCost
        dischargeCost
        outages {
          ...Outage
        }
      }
      interruptibleLoads {
        key
        name
        maxInterruptionMw {
          ...Profile
        }
        compensation
        maxDailyEnergyMwh
      }
    }
  `,
  [ProfileFragment, OutageFragment],
);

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
export type Outage = ResultOf<typeof OutageFragment>;
export type Assets = ResultOf<typeof AssetsFragment>;
export type Change = ResultOf<typeof ChangeFragment>;
