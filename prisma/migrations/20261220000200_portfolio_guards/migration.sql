SELECT make_append_only(name::regclass)
FROM unnest(ARRAY[
  '"ScenarioVersion"', '"AssetRevision"', '"AssetProfile"', '"AssetOutage"', '"GridConnection"', '"Load"',
  '"GasUnit"', '"WindFarm"', '"PvPlant"', '"HvdcLink"', '"StorageUnit"', '"InterruptibleLoad"'
]) AS name;

-- Stored days and costs take their meaning from these columns.
CREATE TRIGGER fixed_identity BEFORE UPDATE OF "id", "key", "timeZone", "currency", "createdAt" OR DELETE ON "Portfolio"
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER fixed_identity BEFORE UPDATE OF "id", "portfolioId", "key", "createdAt" OR DELETE ON "Scenario"
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

ALTER TABLE "ScenarioVersion" ADD CONSTRAINT numbered CHECK ("number" = 1 OR ("number" > 1 AND "parentId" IS NOT NULL));

ALTER TABLE "GridConnection" ADD CONSTRAINT spread_not_negative CHECK ("imbalanceSpread" >= 0);

ALTER TABLE "GasUnit"
  ADD CONSTRAINT output_range CHECK ("minMw" BETWEEN 0 AND "maxMw" AND "initialMw" BETWEEN 0 AND "maxMw"),
  ADD CONSTRAINT not_negative CHECK (least(
    "rampUpMwPerHour", "rampDownMwPerHour", "quadraticCost", "heatRate", "emissionsTonnesPerMwh", "hoursInState",
    "startupCost", "minUpHours", "minDownHours", "valvePointAmplitude", "valvePointFrequency") >= 0),
  ADD CONSTRAINT whole_commitment CHECK (num_nulls("initiallyOn", "startupCost", "minUpHours", "minDownHours") IN (0, 4)),
  ADD CONSTRAINT whole_valve_point CHECK (num_nulls("valvePointAmplitude", "valvePointFrequency") IN (0, 2));

ALTER TABLE "WindFarm" ADD CONSTRAINT not_negative CHECK (least("capacityMw", "curtailmentPenalty") >= 0);
ALTER TABLE "PvPlant" ADD CONSTRAINT not_negative CHECK (least("capacityMw", "curtailmentPenalty") >= 0);

ALTER TABLE "HvdcLink"
  ADD CONSTRAINT loss_below_one CHECK ("lossFraction" < 1),
  ADD CONSTRAINT not_negative CHECK (least("lossFraction", "rampUpMwPerHour", "rampDownMwPerHour", "initialMw") >= 0);

ALTER TABLE "StorageUnit"
  ADD CONSTRAINT has_capacity CHECK ("capacityMwh" > 0),
  ADD CONSTRAINT efficiency_range CHECK (
    least("chargeEfficiency", "dischargeEfficiency") > 0 AND greatest("chargeEfficiency", "dischargeEfficiency") <= 1),
  ADD CONSTRAINT soc_range CHECK (
    "minSoc" BETWEEN 0 AND "maxSoc" AND "maxSoc" <= 1 AND "initialSoc" BETWEEN 0 AND 1 AND "finalSoc" BETWEEN 0 AND 1),
  ADD CONSTRAINT not_negative CHECK (least("maxChargeMw", "maxDischargeMw", "chargeCost", "dischargeCost") >= 0);

ALTER TABLE "InterruptibleLoad" ADD CONSTRAINT not_negative CHECK (least("compensation", "maxDailyEnergyMwh") >= 0);

ALTER TABLE "AssetProfile" ADD CONSTRAINT constant_or_series CHECK (
  num_nulls("series", "scale", "offset") = CASE WHEN "constant" IS NULL THEN 0 ELSE 3 END);

ALTER TABLE "AssetOutage" ADD CONSTRAINT ends_after_start CHECK ("end" > "start");
