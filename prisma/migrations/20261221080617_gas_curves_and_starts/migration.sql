-- AlterTable
ALTER TABLE "GasUnit" ADD COLUMN     "shutdownLimitMw" DOUBLE PRECISION,
ADD COLUMN     "startupLimitMw" DOUBLE PRECISION;

-- CreateTable
CREATE TABLE "AssetCostPoint" (
    "revisionId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "mw" DOUBLE PRECISION NOT NULL,
    "costPerHour" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "AssetCostPoint_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "AssetColderStart" (
    "revisionId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "afterHoursOff" DOUBLE PRECISION NOT NULL,
    "cost" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "AssetColderStart_pkey" PRIMARY KEY ("revisionId","position")
);

-- AddForeignKey
ALTER TABLE "AssetCostPoint" ADD CONSTRAINT "AssetCostPoint_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "AssetColderStart" ADD CONSTRAINT "AssetColderStart_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

SELECT make_append_only(name::regclass) FROM unnest(ARRAY['"AssetCostPoint"', '"AssetColderStart"']) AS name;
