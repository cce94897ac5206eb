-- AlterEnum
ALTER TYPE "AssetKind" ADD VALUE 'SHIFTABLE_LOAD';

-- AlterTable
ALTER TABLE "GridConnection" ADD COLUMN     "peakPrice" DOUBLE PRECISION,
ADD COLUMN     "peakSoFarMw" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "StorageUnit" ADD COLUMN     "finalEnergyValue" DOUBLE PRECISION,
ADD COLUMN     "maxCyclesPerDay" DOUBLE PRECISION,
ADD COLUMN     "selfDischargePerHour" DOUBLE PRECISION,
ADD COLUMN     "shortfallPrice" DOUBLE PRECISION;

-- CreateTable
CREATE TABLE "ShiftableLoad" (
    "revisionId" UUID NOT NULL,
    "maxDelayHours" DOUBLE PRECISION,
    "maxAdvanceHours" DOUBLE PRECISION,
    "compensation" DOUBLE PRECISION,

    CONSTRAINT "ShiftableLoad_pkey" PRIMARY KEY ("revisionId")
);

-- AddForeignKey
ALTER TABLE "ShiftableLoad" ADD CONSTRAINT "ShiftableLoad_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

SELECT make_append_only('"ShiftableLoad"');

ALTER TABLE "ShiftableLoad" ADD CONSTRAINT not_negative CHECK (least("maxDelayHours", "maxAdvanceHours", "compensation") >= 0);
ALTER TABLE "GridConnection" ADD CONSTRAINT peak_not_negative CHECK (least("peakPrice", "peakSoFarMw") >= 0);
ALTER TABLE "StorageUnit"
  ADD CONSTRAINT self_discharge_range CHECK ("selfDischargePerHour" >= 0 AND "selfDischargePerHour" < 1),
  ADD CONSTRAINT aims_not_negative CHECK (least("shortfallPrice", "maxCyclesPerDay") >= 0);
