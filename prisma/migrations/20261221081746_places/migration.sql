-- AlterEnum
ALTER TYPE "AssetKind" ADD VALUE 'SITE';

-- AlterTable
ALTER TABLE "GasUnit" ADD COLUMN     "hvdcLink" TEXT,
ADD COLUMN     "site" TEXT;

-- AlterTable
ALTER TABLE "InterruptibleLoad" ADD COLUMN     "hvdcLink" TEXT,
ADD COLUMN     "site" TEXT;

-- AlterTable
ALTER TABLE "Load" ADD COLUMN     "hvdcLink" TEXT,
ADD COLUMN     "site" TEXT;

-- AlterTable
ALTER TABLE "PvPlant" ADD COLUMN     "site" TEXT;

-- AlterTable
ALTER TABLE "ShiftableLoad" ADD COLUMN     "hvdcLink" TEXT,
ADD COLUMN     "site" TEXT;

-- AlterTable
ALTER TABLE "StorageUnit" ADD COLUMN     "hvdcLink" TEXT,
ADD COLUMN     "site" TEXT;

-- AlterTable
ALTER TABLE "WindFarm" ADD COLUMN     "site" TEXT;

-- CreateTable
CREATE TABLE "Site" (
    "revisionId" UUID NOT NULL,

    CONSTRAINT "Site_pkey" PRIMARY KEY ("revisionId")
);

-- CreateTable
CREATE TABLE "AssetLossPoint" (
    "revisionId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "mw" DOUBLE PRECISION NOT NULL,
    "lossMw" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "AssetLossPoint_pkey" PRIMARY KEY ("revisionId","position")
);

-- AddForeignKey
ALTER TABLE "Site" ADD CONSTRAINT "Site_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "AssetLossPoint" ADD CONSTRAINT "AssetLossPoint_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

SELECT make_append_only(name::regclass) FROM unnest(ARRAY['"Site"', '"AssetLossPoint"']) AS name;

-- A link's initial flow may now be in reverse.
ALTER TABLE "HvdcLink"
  DROP CONSTRAINT not_negative,
  ADD CONSTRAINT not_negative CHECK (least("lossFraction", "rampUpMwPerHour", "rampDownMwPerHour") >= 0);
ALTER TABLE "AssetLossPoint" ADD CONSTRAINT not_negative CHECK (least("mw", "lossMw") >= 0);
ALTER TABLE "Load" ADD CONSTRAINT one_place CHECK ("site" IS NULL OR "hvdcLink" IS NULL);
ALTER TABLE "GasUnit" ADD CONSTRAINT one_place CHECK ("site" IS NULL OR "hvdcLink" IS NULL);
ALTER TABLE "WindFarm" ADD CONSTRAINT one_place CHECK ("site" IS NULL OR "hvdcLink" IS NULL);
ALTER TABLE "PvPlant" ADD CONSTRAINT one_place CHECK ("site" IS NULL OR "hvdcLink" IS NULL);
ALTER TABLE "StorageUnit" ADD CONSTRAINT one_place CHECK ("site" IS NULL OR "hvdcLink" IS NULL);
ALTER TABLE "InterruptibleLoad" ADD CONSTRAINT one_place CHECK ("site" IS NULL OR "hvdcLink" IS NULL);
ALTER TABLE "ShiftableLoad" ADD CONSTRAINT one_place CHECK ("site" IS NULL OR "hvdcLink" IS NULL);
