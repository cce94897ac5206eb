-- AlterEnum
ALTER TYPE "RoutineStep" ADD VALUE 'BID';
ALTER TYPE "RoutineStep" ADD VALUE 'CLEARING';

-- AlterTable
ALTER TABLE "Routine" ADD COLUMN     "bidding" TEXT,
ADD COLUMN     "nextBidAt" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "isBid" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "Clearing" (
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "day" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "bidRunId" UUID NOT NULL,
    "outcome" TEXT NOT NULL,
    "seriesKey" TEXT,
    "reason" TEXT,
    "warnings" TEXT[],
    "sequence" INTEGER NOT NULL,
    "recordedById" TEXT NOT NULL,
    "recordedByName" TEXT NOT NULL,
    "recordedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Clearing_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "Clearing_sequence_key" ON "Clearing"("sequence");

-- CreateIndex
CREATE UNIQUE INDEX "Clearing_portfolioId_day_number_key" ON "Clearing"("portfolioId", "day", "number");

-- AddForeignKey
ALTER TABLE "Clearing" ADD CONSTRAINT "Clearing_bidRunId_fkey" FOREIGN KEY ("bidRunId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

SELECT make_append_only('"Clearing"');

ALTER TABLE "Clearing" ADD CONSTRAINT "Clearing_correction_has_reason" CHECK ("number" >= 1 AND ("number" = 1 OR "reason" IS NOT NULL));

CREATE TRIGGER bid_stays_bid BEFORE UPDATE OF "isBid" ON "Run" FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
