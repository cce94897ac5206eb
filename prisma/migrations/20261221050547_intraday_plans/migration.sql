-- AlterTable
ALTER TABLE "Publication" ADD COLUMN     "startsAt" TIMESTAMPTZ(3);
