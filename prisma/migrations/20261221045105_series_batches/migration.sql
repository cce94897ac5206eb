-- AlterTable
ALTER TABLE "Series" ADD COLUMN     "finestStepMinutes" INTEGER,
ADD COLUMN     "number" SERIAL NOT NULL;

-- CreateTable
CREATE TABLE "SeriesBatch" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "sequence" INTEGER NOT NULL,
    "recordedAt" TIMESTAMPTZ(3) NOT NULL,
    "authorId" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,
    "source" TEXT,
    "seriesCount" INTEGER NOT NULL,
    "fileSha256" TEXT,
    "importMarks" TEXT[],

    CONSTRAINT "SeriesBatch_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SeriesBlock" (
    "start" TIMESTAMPTZ(3) NOT NULL,
    "end" TIMESTAMPTZ(3) NOT NULL,
    "firstKnownAt" TIMESTAMPTZ(3) NOT NULL,
    "batch" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "lane" INTEGER NOT NULL,
    "stepMinutes" SMALLINT NOT NULL,
    "valueCount" SMALLINT NOT NULL,
    "slots" BYTEA NOT NULL,
    "values" BYTEA NOT NULL,
    "knownTimes" BYTEA NOT NULL,

    CONSTRAINT "SeriesBlock_pkey" PRIMARY KEY ("batch","position")
);

-- CreateIndex
CREATE UNIQUE INDEX "SeriesBatch_number_key" ON "SeriesBatch"("number");

-- CreateIndex
CREATE UNIQUE INDEX "SeriesBatch_sequence_key" ON "SeriesBatch"("sequence");

-- CreateIndex
CREATE INDEX "SeriesBatch_fileSha256_idx" ON "SeriesBatch"("fileSha256");

-- CreateIndex
CREATE INDEX "SeriesBlock_lane_end_start_idx" ON "SeriesBlock"("lane", "end", "start");

-- CreateIndex
CREATE UNIQUE INDEX "Series_number_key" ON "Series"("number");

ALTER TABLE "Series"
  ADD CONSTRAINT "Series_finest_step"
    CHECK ("finestStepMinutes" < "stepMinutes" AND "stepMinutes" % "finestStepMinutes" = 0);

-- Blocks find their series by its number, and its finest step only ever gets finer.
CREATE TRIGGER fixed_number BEFORE UPDATE ON "Series" FOR EACH ROW
  WHEN (OLD."number" <> NEW."number" OR OLD."finestStepMinutes" < coalesce(NEW."finestStepMinutes", NEW."stepMinutes"))
  EXECUTE FUNCTION refuse_change();

-- Floats hardly compress, and trying slows every write.
ALTER TABLE "SeriesBlock"
  ALTER COLUMN "values" SET STORAGE EXTERNAL,
  ADD CONSTRAINT "SeriesBlock_span" CHECK ("start" < "end" AND "stepMinutes" > 0),
  ADD CONSTRAINT "SeriesBlock_layout" CHECK (length("values") % (8 * length("slots")) = 0 AND length("knownTimes") % 24 = 0);

SELECT make_append_only('"SeriesBatch"');
SELECT make_append_only('"SeriesBlock"');
