SELECT make_append_only('"Settlement"');
SELECT make_append_only('"RoutineFiring"');

ALTER TABLE "Settlement" ADD CONSTRAINT "Settlement_number_check" CHECK ("number" >= 1);

ALTER TABLE "Routine" ADD CONSTRAINT "Routine_localTime_check" CHECK ("localTime" ~ '^([01][0-9]|2[0-3]):[0-5][0-9]$');

ALTER TABLE "RoutineFiring" ADD CONSTRAINT "RoutineFiring_outcome_check"
  CHECK (("runId" IS NULL) <> ("errorCode" IS NULL) AND ("errorCode" IS NULL) = ("errorMessage" IS NULL));
