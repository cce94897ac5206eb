-- AlterTable
ALTER TABLE "AssetProfile" ADD COLUMN     "capacitySeries" TEXT,
ADD COLUMN     "linearExpert" BOOLEAN,
ADD COLUMN     "ownModel" BOOLEAN,
ADD COLUMN     "vendorIsDerated" BOOLEAN;

-- AlterTable
ALTER TABLE "Portfolio" ADD COLUMN     "holidays" TEXT;

-- AlterTable
ALTER TABLE "Series" ADD COLUMN     "azimuthDegrees" DOUBLE PRECISION,
ADD COLUMN     "tiltDegrees" DOUBLE PRECISION;
