-- AlterTable
ALTER TABLE "AssetProfile" ADD COLUMN     "cleaningOff" TEXT[];
