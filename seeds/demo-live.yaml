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
        peakPrice: 400 # for each MW by which the month's highest import rises
        peakSoFarMw: 9
      sites:
        - { key: depot, name: Bus depot, importLimitMw: 1.2, exportLimitMw: 0.5 }
        - { key: works, name: Cold store, importLimitMw: 5, exportLimitMw: 4 }
      hvdcLinks:
        - key: cable
          name: Sea cable
          capacityMw: 9
          reverseCapacityMw: 2
          lossCurve: [{ mw: 0, lossMw: 0.01 }, { mw: 4, lossMw: 0.07 }, { mw: 9, lossMw: 0.24 }]
      # Forecasts that need no network trained, so that the first plans take seconds.
      loads:
        - { key: town, name: Town, demandMw: { series: load, forecast: { model: PERSISTENCE } } }
        - { key: platform, name: Offshore platform, demandMw: 0.3, hvdcLink: cable }
      shiftableLoads:
        - key: chillers
          name: Chillers
          site: works
          demandMw: { weekly: [{ from: '06:00', to: '20:00', value: 1.2 }], otherwise: 0.6 }
          maxMw: 2
          maxDelayHours: 3
          maxAdvanceHours: 3
          compensation: 4
      windFarms:
        - key: wind
          name: Wind farm
          capacityMw: 12
          hvdcLink: cable
          availableMw: { series: wind, forecast: { model: VENDOR, vendorSeries: wind-forecast } }
      pvPlants:
        - key: solar
          name: Solar park
          capacityMw: 10
          site: works
          availableMw: { series: pv, forecast: { model: VENDOR, vendorSeries: pv-forecast } }
      gasUnits:
        - key: engine
          name: Gas engine
          minMw: 0
          maxMw: 4
          costCurve: [{ mw: 0, costPerHour: 0 }, { mw: 2.5, costPerHour: 280 }, { mw: 4, costPerHour: 490 }]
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
          site: works
          maxCyclesPerDay: 1.5
        # Away from 07:00 to 17:00 on weekdays, and to be nearly full as they leave.
        - key: buses
          name: Electric buses
          site: depot
          capacityMwh: 6
          maxChargeMw: 1.5
          maxDischargeMw: 0.5
          chargeEfficiency: 0.93
          dischargeEfficiency: 0.93
          dischargeCost: 25
          minSoc: 0.15
          initialSoc: 0.5
          selfDischargePerHour: 0.0005
          availability:
            {
              weekly: [{ days: &weekdays [MON, TUE, WED, THU, FRI], from: '07:00', to: '17:00', value: 0 }],
              otherwise: 1,
            }
          drawMw: { weekly: [{ days: *weekdays, from: '07:00', to: '17:00', value: 0.35 }], otherwise: 0 }
          targetSoc: { weekly: [{ days: *weekdays, from: '06:00', to: '07:00', value: 0.9 }], otherwise: 0 }
          shortfallPrice: 500
