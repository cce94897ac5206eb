# An invented plant of about 1 MW with every kind of asset. Its history is synthetic, at the scale of all Germany,
# and each asset takes a small share of it. `windlass serve --demo --history FILE` swaps in a real file.
formatVersion: 1

portfolio:
  key: demo
  name: Demo plant (synthetic history)
  timeZone: Europe/Berlin
  currency: EUR

files:
  # Written by the build, from synthetic-history.js.
  - path: synthetic-history.csv
    # The file does not say when its values were published, so these times are assumptions.
    known: { afterMinutes: 0 }
    columns:
      - { column: offshore_mw, series: offshore, name: Offshore wind, unit: MW, capacity: 8000 }
      - column: offshore_da_forecast_mw
        series: offshore-forecast
        name: Offshore wind, operators' day-ahead forecast
        unit: MW
        known: &morning-before { daysBefore: 1, time: '10:00' }
      - { column: pv_mw, series: pv, name: PV, unit: MW, capacity: 50000, latitude: 51, longitude: 10 }
      - column: pv_da_forecast_mw
        series: pv-forecast
        name: PV, operators' day-ahead forecast
        unit: MW
        known: *morning-before
      - { column: load_mw, series: load, name: Load, unit: MW }
      - column: price_eur_mwh
        series: price
        name: Day-ahead price
        unit: EUR/MWh
        known: { daysBefore: 1, time: '13:00' }

scenarios:
  - key: base
    name: Base
    message: The plant as built
    assets:
      grid:
        importLimitMw: 0.6
        exportLimitMw: 0.3
        buyPrice: { series: price, offset: 25 } # network charges
        sellPrice: { series: price }
        imbalanceSpread: 30
      loads:
        - key: town
          name: Town
          demandMw: { series: load, scale: 0.000021, forecast: { model: IMPROVED_LSTM } }
      gasUnits:
        - key: gas-1
          name: Gas turbine 1
          minMw: 0.1
          maxMw: 0.7
          rampUpMwPerHour: 0.2
          rampDownMwPerHour: 0.2
          initialMw: 0.35
          quadraticCost: 45
          linearCost: 72
          noLoadCost: 4
        - key: gas-2
          name: Gas turbine 2
          minMw: 0.05
          maxMw: 0.45
          rampUpMwPerHour: 0.15
          rampDownMwPerHour: 0.15
          initialMw: 0.15
          quadraticCost: 80
          linearCost: 88
          noLoadCost: 2.5
      windFarms:
        - key: offshore
          name: Offshore wind farm
          capacityMw: 1.4
          availableMw: { series: offshore, scale: 0.000175, forecast: { vendorSeries: offshore-forecast } }
          operatingCost: 6
          curtailmentPenalty: 60 # from about 80, it would pay to cycle the battery just to lose energy
          hvdcLink: hvdc
      pvPlants:
        - key: solar
          name: Solar park
          capacityMw: 1.1
          availableMw: { series: pv, scale: 0.000022, forecast: { vendorSeries: pv-forecast } }
          operatingCost: 3
          curtailmentPenalty: 60
      hvdcLinks:
        - { key: hvdc, name: HVDC link, capacityMw: 1.05, lossFraction: 0.025 }
      storageUnits:
        - key: battery
          name: Battery
          capacityMwh: 1.2
          maxChargeMw: 0.3
          maxDischargeMw: 0.3
          chargeEfficiency: 0.95
          dischargeEfficiency: 0.95
          minSoc: 0.1
          maxSoc: 0.9
          initialSoc: 0.5
          chargeCost: 4
          dischargeCost: 4
      interruptibleLoads:
        - { key: factory, name: Factory, maxInterruptionMw: 0.15, compensation: 180 }

  - key: larger-battery
    name: Larger battery
    from: base
    message: Double the battery
    assets:
      storageUnits:
        - { key: battery, capacityMwh: 2.4, maxChargeMw: 0.6, maxDischargeMw: 0.6 }

  - key: derated-link
    name: Derated HVDC link
    from: base
    message: Run the link on one of its two poles
    assets:
      hvdcLinks:
        - { key: hvdc, capacityMw: 0.525 }
