-- DropForeignKey
ALTER TABLE "SeriesFreshness" DROP CONSTRAINT "SeriesFreshness_seriesId_fkey";

-- AlterTable
ALTER TABLE "Feed" ADD COLUMN     "backfillFailures" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "errorMessage" TEXT,
ADD COLUMN     "nextBackfillAt" TIMESTAMPTZ(3),
ADD COLUMN     "replyHash" TEXT;

-- AlterTable
ALTER TABLE "FeedFile" ADD COLUMN     "errorMessage" TEXT,
ADD COLUMN     "hash" TEXT;

-- AlterTable
ALTER TABLE "SeriesFreshness" DROP CONSTRAINT "SeriesFreshness_pkey",
DROP COLUMN "seriesId",
ADD COLUMN     "portfolioId" UUID NOT NULL,
ADD COLUMN     "seriesKey" TEXT NOT NULL,
ADD COLUMN     "setAt" TIMESTAMPTZ(3) NOT NULL,
ADD CONSTRAINT "SeriesFreshness_pkey" PRIMARY KEY ("portfolioId", "seriesKey");

-- AddForeignKey
ALTER TABLE "SeriesFreshness" ADD CONSTRAINT "SeriesFreshness_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
