# The tutorial's plant. site.csv is synthetic.
formatVersion: 1
portfolio: { key: harbour, name: Harbour, timeZone: Europe/Berlin, currency: EUR }

files:
  - path: site.csv
    options: { timeZone: Europe/Berlin }
    known: { afterMinutes: 0 }
    columns:
      - { column: Wind (kW), series: wind, capacity: 2 }
      - { column: Last (kW), series: load }
      - { column: Windprognose (kW), series: wind-vendor, known: { daysBefore: 1, time: '10:00' } }
      - { column: Preis (EUR/MWh), series: price, known: { daysBefore: 1, time: '13:00' } }

scenarios:
  - key: base
    assets:
      grid:
        importLimitMw: 2
        exportLimitMw: 1
        buyPrice: { series: price, offset: 20 }
        sellPrice: { series: price }
      loads:
        - { key: docks, demandMw: { series: load, forecast: {} } }
      windFarms:
        - { key: turbine, capacityMw: 2, availableMw: { series: wind, forecast: { vendorSeries: wind-vendor } } }
      storageUnits:
        - key: battery
          capacityMwh: 2
          maxChargeMw: 0.5
          maxDischargeMw: 0.5
          chargeEfficiency: 0.95
          dischargeEfficiency: 0.95
          initialSoc: 0.5
