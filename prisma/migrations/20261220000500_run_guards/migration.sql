ALTER TABLE "Run"
  ADD CONSTRAINT "Run_finished_has_time" CHECK (("status" IN ('QUEUED', 'RUNNING')) = ("finishedAt" IS NULL)),
  ADD CONSTRAINT "Run_failed_has_error" CHECK (("status" = 'FAILED') = ("errorCode" IS NOT NULL)),
  ADD CONSTRAINT "Run_progress_is_share" CHECK ("progress" BETWEEN 0 AND 1),
  ADD CONSTRAINT "Run_dispatch_is_pinned"
    CHECK ("kind" <> 'DISPATCH' OR ("versionId" IS NOT NULL AND "day" IS NOT NULL AND "method" IS NOT NULL));

CREATE TRIGGER never_removed BEFORE DELETE OR TRUNCATE ON "Run"
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE TRIGGER finished_never_changes BEFORE UPDATE ON "Run"
  FOR EACH ROW WHEN (OLD."finishedAt" IS NOT NULL) EXECUTE FUNCTION refuse_change();

CREATE TRIGGER pins_never_change
  BEFORE UPDATE OF "id", "kind", "portfolioId", "scenarioId", "versionId", "asOf", "startSequence", "request", "seed",
    "label", "day", "number", "method", "studyId", "studyVariant", "replayOfId", "idempotencyKey", "inputHash",
    "createdById", "createdByName", "createdAt"
  ON "Run" FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE FUNCTION refuse_addition_to_finished_run() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM "Run" WHERE "id" = NEW."runId" AND "finishedAt" IS NOT NULL) THEN
    RAISE EXCEPTION 'INSERT on % is refused: the run has finished', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
  END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER run_is_unfinished BEFORE INSERT ON "DispatchFiles"
  FOR EACH ROW EXECUTE FUNCTION refuse_addition_to_finished_run();
CREATE TRIGGER run_is_unfinished BEFORE INSERT ON "DispatchSummary"
  FOR EACH ROW EXECUTE FUNCTION refuse_addition_to_finished_run();

SELECT make_append_only('"DispatchFiles"');
SELECT make_append_only('"DispatchSummary"');
SELECT make_append_only('"Study"');
SELECT make_append_only('"Publication"');
