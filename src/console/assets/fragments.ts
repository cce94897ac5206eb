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
          start
          end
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
          start
          end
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
          start
          end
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
          start
          end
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
          start
          end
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
  [ProfileFragment],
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
export type Assets = ResultOf<typeof AssetsFragment>;
export type Change = ResultOf<typeof ChangeFragment>;
