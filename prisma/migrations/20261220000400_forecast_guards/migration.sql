ALTER TABLE "ForecastModel"
  ADD CONSTRAINT "ForecastModel_number" CHECK ("number" >= 1),
  ADD CONSTRAINT "ForecastModel_cutoff" CHECK ("trainedFrom" < "trainedTo" AND "trainedTo" <= "asOf" AND "lastKnownAt" <= "asOf");

ALTER TABLE "Forecast"
  ADD CONSTRAINT "Forecast_times" CHECK ("issuedAt" <= "asOf" AND "issuedAt" <= "start" AND "start" < "end");

SELECT make_append_only('"ForecastModel"');
SELECT make_append_only('"Forecast"');
