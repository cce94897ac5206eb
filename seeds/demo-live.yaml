# An invented plant that plans itself. `windlass serve --demo` makes up its data from the demo's synthetic history:
# it imports the past as these two files, and then keeps writing them into the folder that the feeds watch.
formatVersion: 1

portfolio:
  key: demo-live
  name: Live demo (synthetic data)
  timeZone: Europe/Berlin
  currency: EUR

files:
  - path: meters.csv
    known: { afterMinutes: 0 }
    columns:
      - { column: wind, name: Wind farm, unit: MW, capacity: 12 }
      - { column: pv, name: Solar park, unit: MW, capacity: 10, latitude: 51, longitude: 10 }
      - { column: load, name: Town, unit: MW }
  # Earlier than any real market, so that tomorrow has a plan at every hour of today.
  - path: market.csv
    known: { daysBefore: 1, time: '00:00' }
    columns:
      - { column: wind-forecast, name: Wind forecast, unit: MW }
      - { column: pv-forecast, name: Solar forecast, unit: MW }
      - { column: price, name: Day-ahead price, unit: EUR/MWh }

feeds:
  - { key: meters, folder: { path: demo-live, pattern: meters.csv } }
  - { key: market, folder: { path: demo-live, pattern: market.csv } }

routines:
  - { scenario: base, localTime: '00:00', deadline: '23:59', publish: true, method: EXACT }

scenarios:
  - key: base
    name: Base
    message: The plant as built
    assets:
      grid:
        importLimitMw: 15
        exportLimitMw: 15
        buyPrice: { series: price, offset: 25 } # network charges
        sellPrice: { series: price }
        imbalanceSpread: 30
      # Forecasts that need no network trained, so that the first plans take seconds.
      loads:
        - { key: town, name: Town, demandMw: { series: load, forecast: { model: PERSISTENCE } } }
      windFarms:
        - key: wind
          name: Wind farm
          capacityMw: 12
          availableMw: { series: wind, forecast: { model: VENDOR, vendorSeries: wind-forecast } }
      pvPlants:
        - key: solar
          name: Solar park
          capacityMw: 10
          availableMw: { series: pv, forecast: { model: VENDOR, vendorSeries: pv-forecast } }
      gasUnits:
        - { key: engine, name: Gas engine, minMw: 0, maxMw: 4, linearCost: 120 }
      storageUnits:
        - key: battery
          name: Battery
          capacityMwh: 8
          maxChargeMw: 4
          maxDischargeMw: 4
          chargeEfficiency: 0.95
          dischargeEfficiency: 0.95
          minSoc: 0.1
          maxSoc: 0.9
          initialSoc: 0.5
