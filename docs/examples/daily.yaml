# Makes the tutorial's plant plan itself. Apply plant.yaml first.
formatVersion: 1
portfolio: { key: harbour, name: Harbour, timeZone: Europe/Berlin, currency: EUR }

feeds:
  - key: site
    folder: { path: harbour, pattern: '*.csv' }
    columns:
      - { column: Wind (kW), series: wind }
      - { column: Last (kW), series: load }
      - { column: Windprognose (kW), series: wind-vendor }
      - { column: Preis (EUR/MWh), series: price }

routines:
  - { scenario: base, localTime: '13:00', deadline: '23:00', publish: true }
