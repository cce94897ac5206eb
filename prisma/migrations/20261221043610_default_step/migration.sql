-- AlterTable
ALTER TABLE "Portfolio" ADD COLUMN     "defaultStepMinutes" INTEGER NOT NULL DEFAULT 60;
