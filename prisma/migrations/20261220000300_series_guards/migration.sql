ALTER TABLE "Series"
  ADD CONSTRAINT "Series_step" CHECK ("stepMinutes" BETWEEN 1 AND 1440),
  ADD CONSTRAINT "Series_offset" CHECK ("offsetMinutes" >= 0 AND "offsetMinutes" < "stepMinutes"),
  ADD CONSTRAINT "Series_capacity" CHECK ("capacity" > 0),
  ADD CONSTRAINT "Series_site" CHECK (abs("latitude") <= 90 AND abs("longitude") <= 180);

-- What gives stored values their meaning is as fixed as they are.
CREATE TRIGGER fixed_meaning BEFORE UPDATE ON "Series" FOR EACH ROW
  WHEN (
    (OLD."id", OLD."portfolioId", OLD."key", OLD."unit", OLD."stepMinutes")
      IS DISTINCT FROM (NEW."id", NEW."portfolioId", NEW."key", NEW."unit", NEW."stepMinutes")
    OR (OLD."offsetMinutes" IS NOT NULL AND OLD."offsetMinutes" IS DISTINCT FROM NEW."offsetMinutes")
  )
  EXECUTE FUNCTION refuse_change();
CREATE TRIGGER never_removed BEFORE DELETE OR TRUNCATE ON "Series" FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

-- Floats hardly compress, and trying slows every write.
ALTER TABLE "SeriesChunk"
  ALTER COLUMN "values" SET STORAGE EXTERNAL,
  ADD CONSTRAINT "SeriesChunk_span" CHECK ("start" < "end"),
  ADD CONSTRAINT "SeriesChunk_layout" CHECK (length("values") % 8 = 0 AND length("knownTimes") % 24 = 0);

SELECT make_append_only('"SeriesWrite"');
SELECT make_append_only('"SeriesChunk"');
