-- CreateEnum
CREATE TYPE "RoutineStep" AS ENUM ('DAY_AHEAD', 'INTRADAY');

-- CreateEnum
CREATE TYPE "RoutineTaskStatus" AS ENUM ('WAITING', 'RUNNING', 'DONE', 'MISSED', 'CANCELLED');

-- DropIndex
DROP INDEX "RoutineFiring_scenarioId_day_key";

-- AlterTable
ALTER TABLE "Routine" ADD COLUMN     "deadline" TEXT,
ADD COLUMN     "intraday" TEXT,
ADD COLUMN     "nextIntradayAt" TIMESTAMPTZ(3),
ADD COLUMN     "publish" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "RoutineFiring" ADD COLUMN     "taskId" UUID;

-- CreateTable
CREATE TABLE "RoutineTask" (
    "id" UUID NOT NULL,
    "scenarioId" UUID NOT NULL,
    "step" "RoutineStep" NOT NULL,
    "day" TEXT NOT NULL,
    "startsAt" TIMESTAMPTZ(3),
    "dueAt" TIMESTAMPTZ(3) NOT NULL,
    "deadlineAt" TIMESTAMPTZ(3),
    "isRequested" BOOLEAN NOT NULL DEFAULT false,
    "status" "RoutineTaskStatus" NOT NULL,
    "nextTryAt" TIMESTAMPTZ(3),
    "waitingFor" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "checkedSequence" INTEGER,
    "tries" INTEGER NOT NULL DEFAULT 0,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "runId" UUID,
    "isPublished" BOOLEAN NOT NULL DEFAULT false,
    "note" TEXT,
    "errorCode" TEXT,
    "errorMessage" TEXT,

    CONSTRAINT "RoutineTask_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "RoutineTask_scenarioId_day_idx" ON "RoutineTask"("scenarioId", "day");

-- CreateIndex
CREATE INDEX "RoutineTask_status_idx" ON "RoutineTask"("status");

-- CreateIndex
CREATE INDEX "RoutineFiring_scenarioId_day_idx" ON "RoutineFiring"("scenarioId", "day");

-- CreateIndex
CREATE INDEX "RoutineFiring_taskId_idx" ON "RoutineFiring"("taskId");

-- AddForeignKey
ALTER TABLE "RoutineTask" ADD CONSTRAINT "RoutineTask_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Routine"("scenarioId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RoutineTask" ADD CONSTRAINT "RoutineTask_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RoutineFiring" ADD CONSTRAINT "RoutineFiring_taskId_fkey" FOREIGN KEY ("taskId") REFERENCES "RoutineTask"("id") ON DELETE RESTRICT ON UPDATE CASCADE;


ALTER TABLE "RoutineTask" ADD CONSTRAINT "RoutineTask_state_check"
  CHECK (("status" = 'WAITING') = ("nextTryAt" IS NOT NULL) AND ("errorCode" IS NULL) = ("errorMessage" IS NULL));

-- Until now a day had one firing and no task. Firings never change, so the task takes its firing's id.
INSERT INTO "RoutineTask" (id, "scenarioId", step, day, "dueAt", status, tries, "runId", "errorCode", "errorMessage")
SELECT firing.id, firing."scenarioId", 'DAY_AHEAD', firing.day, firing."dueAt",
  (CASE WHEN run.status = 'SUCCEEDED' THEN 'DONE' WHEN run.status IN ('QUEUED', 'RUNNING') THEN 'RUNNING' ELSE 'MISSED' END)::"RoutineTaskStatus",
  1, run.id, coalesce(firing."errorCode", run."errorCode"), coalesce(firing."errorMessage", run."errorMessage")
FROM "RoutineFiring" AS firing LEFT JOIN "Run" AS run ON run.id = firing."runId";
