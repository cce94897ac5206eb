-- AlterEnum
ALTER TYPE "AssetKind" ADD VALUE 'RESERVE_PRODUCT';

-- CreateTable
CREATE TABLE "ReserveProduct" (
    "revisionId" UUID NOT NULL,
    "direction" TEXT NOT NULL,
    "blockHours" DOUBLE PRECISION NOT NULL,
    "sustainHours" DOUBLE PRECISION NOT NULL,
    "maxMw" DOUBLE PRECISION,
    "lotMw" DOUBLE PRECISION,
    "providers" TEXT[],

    CONSTRAINT "ReserveProduct_pkey" PRIMARY KEY ("revisionId")
);

-- CreateTable
CREATE TABLE "ReserveAward" (
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "product" TEXT NOT NULL,
    "start" TIMESTAMPTZ(3) NOT NULL,
    "end" TIMESTAMPTZ(3) NOT NULL,
    "blocks" TEXT NOT NULL,
    "knownAt" TIMESTAMPTZ(3) NOT NULL,
    "sequence" INTEGER NOT NULL,
    "recordedById" TEXT NOT NULL,
    "recordedByName" TEXT NOT NULL,
    "recordedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "ReserveAward_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "ReserveAward_sequence_key" ON "ReserveAward"("sequence");

-- CreateIndex
CREATE INDEX "ReserveAward_portfolioId_end_idx" ON "ReserveAward"("portfolioId", "end");

-- AddForeignKey
ALTER TABLE "ReserveProduct" ADD CONSTRAINT "ReserveProduct_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ReserveAward" ADD CONSTRAINT "ReserveAward_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

SELECT make_append_only('"ReserveProduct"');
SELECT make_append_only('"ReserveAward"');
