-- CreateEnum
CREATE TYPE "Role" AS ENUM ('VIEWER', 'PLANNER', 'AUDITOR', 'ADMIN');

-- CreateEnum
CREATE TYPE "AssetKind" AS ENUM ('GRID_CONNECTION', 'LOAD', 'GAS_UNIT', 'WIND_FARM', 'PV_PLANT', 'HVDC_LINK', 'STORAGE_UNIT', 'INTERRUPTIBLE_LOAD');

-- CreateEnum
CREATE TYPE "RunKind" AS ENUM ('TRAINING', 'FORECAST', 'BACKTEST', 'DISPATCH');

-- CreateEnum
CREATE TYPE "RunStatus" AS ENUM ('QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED');

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "secretHash" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "expiresAt" TIMESTAMPTZ(3),
    "revokedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Grant" (
    "id" UUID NOT NULL,
    "portfolioId" UUID,
    "role" "Role" NOT NULL,
    "apiKeyId" UUID,
    "subject" TEXT,
    "group" TEXT,

    CONSTRAINT "Grant_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AssetRevision" (
    "id" UUID NOT NULL,
    "kind" "AssetKind" NOT NULL,
    "key" TEXT NOT NULL,
    "name" TEXT,

    CONSTRAINT "AssetRevision_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "GridConnection" (
    "revisionId" UUID NOT NULL,
    "imbalanceSpread" DOUBLE PRECISION,

    CONSTRAINT "GridConnection_pkey" PRIMARY KEY ("revisionId")
);

-- CreateTable
CREATE TABLE "Load" (
    "revisionId" UUID NOT NULL,

    CONSTRAINT "Load_pkey" PRIMARY KEY ("revisionId")
);

-- CreateTable
CREATE TABLE "GasUnit" (
    "revisionId" UUID NOT NULL,
    "minMw" DOUBLE PRECISION NOT NULL,
    "maxMw" DOUBLE PRECISION NOT NULL,
    "rampUpMwPerHour" DOUBLE PRECISION,
    "rampDownMwPerHour" DOUBLE PRECISION,
    "initialMw" DOUBLE PRECISION,
    "quadraticCost" DOUBLE PRECISION NOT NULL,
    "linearCost" DOUBLE PRECISION NOT NULL,
    "noLoadCost" DOUBLE PRECISION NOT NULL,
    "heatRate" DOUBLE PRECISION,
    "emissionsTonnesPerMwh" DOUBLE PRECISION,
    "initiallyOn" BOOLEAN,
    "hoursInState" DOUBLE PRECISION,
    "startupCost" DOUBLE PRECISION,
    "minUpHours" DOUBLE PRECISION,
    "minDownHours" DOUBLE PRECISION,
    "valvePointAmplitude" DOUBLE PRECISION,
    "valvePointFrequency" DOUBLE PRECISION,

    CONSTRAINT "GasUnit_pkey" PRIMARY KEY ("revisionId")
);

-- CreateTable
CREATE TABLE "WindFarm" (
    "revisionId" UUID NOT NULL,
    "capacityMw" DOUBLE PRECISION NOT NULL,
    "operatingCost" DOUBLE PRECISION NOT NULL,
    "curtailmentPenalty" DOUBLE PRECISION NOT NULL,
    "hvdcLink" TEXT,

    CONSTRAINT "WindFarm_pkey" PRIMARY KEY ("revisionId")
);

-- CreateTable
CREATE TABLE "PvPlant" (
    "revisionId" UUID NOT NULL,
    "capacityMw" DOUBLE PRECISION NOT NULL,
    "operatingCost" DOUBLE PRECISION NOT NULL,
    "curtailmentPenalty" DOUBLE PRECISION NOT NULL,
    "hvdcLink" TEXT,

    CONSTRAINT "PvPlant_pkey" PRIMARY KEY ("revisionId")
);

-- CreateTable
CREATE TABLE "HvdcLink" (
    "revisionId" UUID NOT NULL,
    "lossFraction" DOUBLE PRECISION NOT NULL,
    "rampUpMwPerHour" DOUBLE PRECISION,
    "rampDownMwPerHour" DOUBLE PRECISION,
    "initialMw" DOUBLE PRECISION,

    CONSTRAINT "HvdcLink_pkey" PRIMARY KEY ("revisionId")
);

-- CreateTable
CREATE TABLE "StorageUnit" (
    "revisionId" UUID NOT NULL,
    "capacityMwh" DOUBLE PRECISION NOT NULL,
    "maxChargeMw" DOUBLE PRECISION NOT NULL,
    "maxDischargeMw" DOUBLE PRECISION NOT NULL,
    "chargeEfficiency" DOUBLE PRECISION NOT NULL,
    "dischargeEfficiency" DOUBLE PRECISION NOT NULL,
    "initialSoc" DOUBLE PRECISION NOT NULL,
    "minSoc" DOUBLE PRECISION NOT NULL,
    "maxSoc" DOUBLE PRECISION NOT NULL,
    "finalSoc" DOUBLE PRECISION,
    "chargeCost" DOUBLE PRECISION NOT NULL,
    "dischargeCost" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "StorageUnit_pkey" PRIMARY KEY ("revisionId")
);

-- CreateTable
CREATE TABLE "InterruptibleLoad" (
    "revisionId" UUID NOT NULL,
    "compensation" DOUBLE PRECISION NOT NULL,
    "maxDailyEnergyMwh" DOUBLE PRECISION,

    CONSTRAINT "InterruptibleLoad_pkey" PRIMARY KEY ("revisionId")
);

-- CreateTable
CREATE TABLE "AssetProfile" (
    "revisionId" UUID NOT NULL,
    "field" TEXT NOT NULL,
    "constant" DOUBLE PRECISION,
    "series" TEXT,
    "scale" DOUBLE PRECISION,
    "offset" DOUBLE PRECISION,
    "actualSeries" TEXT,
    "forecastModel" TEXT,
    "vendorSeries" TEXT,
    "curtailedSeries" TEXT,
    "knownAheadSeries" TEXT[],
    "pastSeries" TEXT[],
    "pinnedModelId" UUID,

    CONSTRAINT "AssetProfile_pkey" PRIMARY KEY ("revisionId","field")
);

-- CreateTable
CREATE TABLE "AssetOutage" (
    "revisionId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "start" TIMESTAMPTZ(3) NOT NULL,
    "end" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "AssetOutage_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "AuditEvent" (
    "sequence" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "actorId" TEXT NOT NULL,
    "actorName" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "portfolioId" UUID,
    "subjectType" TEXT NOT NULL,
    "subjectId" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "details" TEXT NOT NULL,
    "contentHash" TEXT NOT NULL,
    "previousHash" TEXT NOT NULL,
    "hash" TEXT NOT NULL,

    CONSTRAINT "AuditEvent_pkey" PRIMARY KEY ("sequence")
);

-- CreateTable
CREATE TABLE "ForecastModel" (
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "targetSeries" TEXT[],
    "runId" UUID NOT NULL,
    "sequence" INTEGER NOT NULL,
    "spec" TEXT NOT NULL,
    "specHash" TEXT NOT NULL,
    "engineVersion" TEXT NOT NULL,
    "asOf" TIMESTAMPTZ(3) NOT NULL,
    "recordedThrough" INTEGER NOT NULL,
    "trainedFrom" TIMESTAMPTZ(3) NOT NULL,
    "trainedTo" TIMESTAMPTZ(3) NOT NULL,
    "lastKnownAt" TIMESTAMPTZ(3) NOT NULL,
    "dataHash" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "weights" BYTEA NOT NULL,
    "report" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "ForecastModel_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Forecast" (
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "seriesId" UUID NOT NULL,
    "modelId" UUID NOT NULL,
    "runId" UUID NOT NULL,
    "issuedAt" TIMESTAMPTZ(3) NOT NULL,
    "asOf" TIMESTAMPTZ(3) NOT NULL,
    "recordedThrough" INTEGER NOT NULL,
    "start" TIMESTAMPTZ(3) NOT NULL,
    "end" TIMESTAMPTZ(3) NOT NULL,
    "stepMinutes" INTEGER NOT NULL,
    "inputHash" TEXT NOT NULL,
    "values" TEXT NOT NULL,
    "warnings" TEXT[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Forecast_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Settlement" (
    "id" UUID NOT NULL,
    "runId" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "dataSequence" INTEGER NOT NULL,
    "actualsHash" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "summary" TEXT NOT NULL,
    "details" TEXT NOT NULL,

    CONSTRAINT "Settlement_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Routine" (
    "scenarioId" UUID NOT NULL,
    "localTime" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "settings" TEXT NOT NULL,
    "nextDay" TEXT NOT NULL,
    "nextFireAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Routine_pkey" PRIMARY KEY ("scenarioId")
);

-- CreateTable
CREATE TABLE "RoutineFiring" (
    "id" UUID NOT NULL,
    "scenarioId" UUID NOT NULL,
    "day" TEXT NOT NULL,
    "dueAt" TIMESTAMPTZ(3) NOT NULL,
    "firedAt" TIMESTAMPTZ(3) NOT NULL,
    "runId" UUID,
    "errorCode" TEXT,
    "errorMessage" TEXT,

    CONSTRAINT "RoutineFiring_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Portfolio" (
    "id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "timeZone" TEXT NOT NULL,
    "currency" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Portfolio_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Scenario" (
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Scenario_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ScenarioVersion" (
    "id" UUID NOT NULL,
    "scenarioId" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "parentId" UUID,
    "upstreamId" UUID,
    "message" TEXT NOT NULL,
    "authorId" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "assetRevisionIds" UUID[],
    "contentHash" TEXT NOT NULL,

    CONSTRAINT "ScenarioVersion_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Run" (
    "id" UUID NOT NULL,
    "kind" "RunKind" NOT NULL,
    "status" "RunStatus" NOT NULL,
    "portfolioId" UUID NOT NULL,
    "scenarioId" UUID,
    "versionId" UUID,
    "asOf" TIMESTAMPTZ(3) NOT NULL,
    "startSequence" INTEGER NOT NULL,
    "request" TEXT NOT NULL,
    "seed" INTEGER NOT NULL,
    "engineVersion" TEXT NOT NULL,
    "label" TEXT,
    "day" TEXT,
    "number" INTEGER,
    "method" TEXT,
    "studyId" UUID,
    "studyVariant" INTEGER,
    "replayOfId" UUID,
    "idempotencyKey" TEXT,
    "inputHash" TEXT,
    "createdById" TEXT NOT NULL,
    "createdByName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "startedAt" TIMESTAMPTZ(3),
    "finishedAt" TIMESTAMPTZ(3),
    "progress" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "stage" TEXT,
    "output" TEXT,
    "errorCode" TEXT,
    "errorMessage" TEXT,
    "warnings" TEXT[],

    CONSTRAINT "Run_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DispatchFiles" (
    "runId" UUID NOT NULL,
    "caseFile" TEXT NOT NULL,
    "inputs" TEXT NOT NULL,
    "resultFile" TEXT,

    CONSTRAINT "DispatchFiles_pkey" PRIMARY KEY ("runId")
);

-- CreateTable
CREATE TABLE "DispatchSummary" (
    "runId" UUID NOT NULL,
    "optimal" BOOLEAN NOT NULL,
    "totalCost" DOUBLE PRECISION NOT NULL,
    "lowerBound" DOUBLE PRECISION NOT NULL,
    "gap" DOUBLE PRECISION NOT NULL,
    "gapPercent" DOUBLE PRECISION,
    "cashCost" DOUBLE PRECISION NOT NULL,
    "penaltyCost" DOUBLE PRECISION NOT NULL,
    "windAvailableMwh" DOUBLE PRECISION NOT NULL,
    "windCurtailedMwh" DOUBLE PRECISION NOT NULL,
    "pvAvailableMwh" DOUBLE PRECISION NOT NULL,
    "pvCurtailedMwh" DOUBLE PRECISION NOT NULL,
    "emissionsTonnes" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "DispatchSummary_pkey" PRIMARY KEY ("runId")
);

-- CreateTable
CREATE TABLE "Study" (
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "startSequence" INTEGER NOT NULL,
    "label" TEXT,
    "days" TEXT[],
    "variants" TEXT NOT NULL,
    "idempotencyKey" TEXT,
    "inputHash" TEXT,
    "createdById" TEXT NOT NULL,
    "createdByName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Study_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Publication" (
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "day" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "runId" UUID NOT NULL,
    "replacesId" UUID,
    "sequence" INTEGER NOT NULL,
    "reason" TEXT NOT NULL,
    "publishedById" TEXT NOT NULL,
    "publishedByName" TEXT NOT NULL,
    "publishedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Publication_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Series" (
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "unit" TEXT NOT NULL,
    "stepMinutes" INTEGER NOT NULL,
    "offsetMinutes" INTEGER,
    "capacity" DOUBLE PRECISION,
    "latitude" DOUBLE PRECISION,
    "longitude" DOUBLE PRECISION,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Series_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SeriesWrite" (
    "id" UUID NOT NULL,
    "seriesId" UUID NOT NULL,
    "sequence" INTEGER NOT NULL,
    "recordedAt" TIMESTAMPTZ(3) NOT NULL,
    "authorId" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,
    "source" TEXT,
    "start" TIMESTAMPTZ(3) NOT NULL,
    "end" TIMESTAMPTZ(3) NOT NULL,
    "valueCount" INTEGER NOT NULL,

    CONSTRAINT "SeriesWrite_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SeriesChunk" (
    "seriesId" UUID NOT NULL,
    "start" TIMESTAMPTZ(3) NOT NULL,
    "sequence" INTEGER NOT NULL,
    "end" TIMESTAMPTZ(3) NOT NULL,
    "firstKnownAt" TIMESTAMPTZ(3) NOT NULL,
    "values" BYTEA NOT NULL,
    "knownTimes" BYTEA NOT NULL,

    CONSTRAINT "SeriesChunk_pkey" PRIMARY KEY ("seriesId","start","sequence")
);

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_secretHash_key" ON "ApiKey"("secretHash");

-- CreateIndex
CREATE INDEX "Grant_apiKeyId_idx" ON "Grant"("apiKeyId");

-- CreateIndex
CREATE INDEX "Grant_subject_idx" ON "Grant"("subject");

-- CreateIndex
CREATE INDEX "Grant_group_idx" ON "Grant"("group");

-- CreateIndex
CREATE INDEX "AuditEvent_portfolioId_sequence_idx" ON "AuditEvent"("portfolioId", "sequence");

-- CreateIndex
CREATE INDEX "AuditEvent_subjectId_sequence_idx" ON "AuditEvent"("subjectId", "sequence");

-- CreateIndex
CREATE INDEX "AuditEvent_action_sequence_idx" ON "AuditEvent"("action", "sequence");

-- CreateIndex
CREATE INDEX "AuditEvent_actorId_sequence_idx" ON "AuditEvent"("actorId", "sequence");

-- CreateIndex
CREATE INDEX "AuditEvent_at_idx" ON "AuditEvent"("at");

-- CreateIndex
CREATE UNIQUE INDEX "ForecastModel_sequence_key" ON "ForecastModel"("sequence");

-- CreateIndex
CREATE INDEX "ForecastModel_portfolioId_specHash_trainedTo_idx" ON "ForecastModel"("portfolioId", "specHash", "trainedTo");

-- CreateIndex
CREATE INDEX "ForecastModel_runId_idx" ON "ForecastModel"("runId");

-- CreateIndex
CREATE UNIQUE INDEX "ForecastModel_portfolioId_name_number_key" ON "ForecastModel"("portfolioId", "name", "number");

-- CreateIndex
CREATE INDEX "Forecast_portfolioId_issuedAt_id_idx" ON "Forecast"("portfolioId", "issuedAt", "id");

-- CreateIndex
CREATE INDEX "Forecast_seriesId_issuedAt_id_idx" ON "Forecast"("seriesId", "issuedAt", "id");

-- CreateIndex
CREATE INDEX "Forecast_modelId_idx" ON "Forecast"("modelId");

-- CreateIndex
CREATE INDEX "Forecast_runId_idx" ON "Forecast"("runId");

-- CreateIndex
CREATE UNIQUE INDEX "Forecast_inputHash_seriesId_key" ON "Forecast"("inputHash", "seriesId");

-- CreateIndex
CREATE UNIQUE INDEX "Settlement_runId_number_key" ON "Settlement"("runId", "number");

-- CreateIndex
CREATE INDEX "Routine_enabled_nextFireAt_idx" ON "Routine"("enabled", "nextFireAt");

-- CreateIndex
CREATE UNIQUE INDEX "RoutineFiring_runId_key" ON "RoutineFiring"("runId");

-- CreateIndex
CREATE UNIQUE INDEX "RoutineFiring_scenarioId_day_key" ON "RoutineFiring"("scenarioId", "day");

-- CreateIndex
CREATE UNIQUE INDEX "Portfolio_key_key" ON "Portfolio"("key");

-- CreateIndex
CREATE UNIQUE INDEX "Scenario_portfolioId_key_key" ON "Scenario"("portfolioId", "key");

-- CreateIndex
CREATE UNIQUE INDEX "ScenarioVersion_scenarioId_number_key" ON "ScenarioVersion"("scenarioId", "number");

-- CreateIndex
CREATE UNIQUE INDEX "Run_startSequence_key" ON "Run"("startSequence");

-- CreateIndex
CREATE INDEX "Run_portfolioId_startSequence_idx" ON "Run"("portfolioId", "startSequence");

-- CreateIndex
CREATE INDEX "Run_scenarioId_startSequence_idx" ON "Run"("scenarioId", "startSequence");

-- CreateIndex
CREATE INDEX "Run_studyId_startSequence_idx" ON "Run"("studyId", "startSequence");

-- CreateIndex
CREATE INDEX "Run_replayOfId_startSequence_idx" ON "Run"("replayOfId", "startSequence");

-- CreateIndex
CREATE INDEX "Run_status_startSequence_idx" ON "Run"("status", "startSequence");

-- CreateIndex
CREATE INDEX "Run_kind_startSequence_idx" ON "Run"("kind", "startSequence");

-- CreateIndex
CREATE INDEX "Run_label_startSequence_idx" ON "Run"("label", "startSequence");

-- CreateIndex
CREATE INDEX "Run_createdById_status_idx" ON "Run"("createdById", "status");

-- CreateIndex
CREATE INDEX "Run_method_startSequence_idx" ON "Run"("method", "startSequence");

-- CreateIndex
CREATE INDEX "Run_day_startSequence_idx" ON "Run"("day", "startSequence");

-- CreateIndex
CREATE INDEX "Run_createdAt_startSequence_idx" ON "Run"("createdAt", "startSequence");

-- CreateIndex
CREATE UNIQUE INDEX "Run_portfolioId_idempotencyKey_key" ON "Run"("portfolioId", "idempotencyKey");

-- CreateIndex
CREATE UNIQUE INDEX "Run_scenarioId_day_number_key" ON "Run"("scenarioId", "day", "number");

-- CreateIndex
CREATE UNIQUE INDEX "Study_startSequence_key" ON "Study"("startSequence");

-- CreateIndex
CREATE INDEX "Study_portfolioId_startSequence_idx" ON "Study"("portfolioId", "startSequence");

-- CreateIndex
CREATE UNIQUE INDEX "Study_portfolioId_idempotencyKey_key" ON "Study"("portfolioId", "idempotencyKey");

-- CreateIndex
CREATE UNIQUE INDEX "Publication_replacesId_key" ON "Publication"("replacesId");

-- CreateIndex
CREATE UNIQUE INDEX "Publication_sequence_key" ON "Publication"("sequence");

-- CreateIndex
CREATE INDEX "Publication_portfolioId_sequence_idx" ON "Publication"("portfolioId", "sequence");

-- CreateIndex
CREATE INDEX "Publication_runId_idx" ON "Publication"("runId");

-- CreateIndex
CREATE INDEX "Publication_day_idx" ON "Publication"("day");

-- CreateIndex
CREATE UNIQUE INDEX "Publication_portfolioId_day_number_key" ON "Publication"("portfolioId", "day", "number");

-- CreateIndex
CREATE UNIQUE INDEX "Series_portfolioId_key_key" ON "Series"("portfolioId", "key");

-- CreateIndex
CREATE UNIQUE INDEX "SeriesWrite_sequence_key" ON "SeriesWrite"("sequence");

-- CreateIndex
CREATE INDEX "SeriesWrite_seriesId_sequence_idx" ON "SeriesWrite"("seriesId", "sequence");

-- CreateIndex
CREATE INDEX "SeriesChunk_sequence_idx" ON "SeriesChunk"("sequence");

-- AddForeignKey
ALTER TABLE "Grant" ADD CONSTRAINT "Grant_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Grant" ADD CONSTRAINT "Grant_apiKeyId_fkey" FOREIGN KEY ("apiKeyId") REFERENCES "ApiKey"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "GridConnection" ADD CONSTRAINT "GridConnection_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Load" ADD CONSTRAINT "Load_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "GasUnit" ADD CONSTRAINT "GasUnit_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WindFarm" ADD CONSTRAINT "WindFarm_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PvPlant" ADD CONSTRAINT "PvPlant_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "HvdcLink" ADD CONSTRAINT "HvdcLink_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "StorageUnit" ADD CONSTRAINT "StorageUnit_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "InterruptibleLoad" ADD CONSTRAINT "InterruptibleLoad_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "AssetProfile" ADD CONSTRAINT "AssetProfile_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "AssetOutage" ADD CONSTRAINT "AssetOutage_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ForecastModel" ADD CONSTRAINT "ForecastModel_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ForecastModel" ADD CONSTRAINT "ForecastModel_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Forecast" ADD CONSTRAINT "Forecast_seriesId_fkey" FOREIGN KEY ("seriesId") REFERENCES "Series"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Forecast" ADD CONSTRAINT "Forecast_modelId_fkey" FOREIGN KEY ("modelId") REFERENCES "ForecastModel"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Forecast" ADD CONSTRAINT "Forecast_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Settlement" ADD CONSTRAINT "Settlement_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Routine" ADD CONSTRAINT "Routine_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RoutineFiring" ADD CONSTRAINT "RoutineFiring_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Routine"("scenarioId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RoutineFiring" ADD CONSTRAINT "RoutineFiring_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Scenario" ADD CONSTRAINT "Scenario_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScenarioVersion" ADD CONSTRAINT "ScenarioVersion_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScenarioVersion" ADD CONSTRAINT "ScenarioVersion_parentId_fkey" FOREIGN KEY ("parentId") REFERENCES "ScenarioVersion"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScenarioVersion" ADD CONSTRAINT "ScenarioVersion_upstreamId_fkey" FOREIGN KEY ("upstreamId") REFERENCES "ScenarioVersion"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_versionId_fkey" FOREIGN KEY ("versionId") REFERENCES "ScenarioVersion"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_studyId_fkey" FOREIGN KEY ("studyId") REFERENCES "Study"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_replayOfId_fkey" FOREIGN KEY ("replayOfId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DispatchFiles" ADD CONSTRAINT "DispatchFiles_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DispatchSummary" ADD CONSTRAINT "DispatchSummary_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Study" ADD CONSTRAINT "Study_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Publication" ADD CONSTRAINT "Publication_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Publication" ADD CONSTRAINT "Publication_replacesId_fkey" FOREIGN KEY ("replacesId") REFERENCES "Publication"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Series" ADD CONSTRAINT "Series_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SeriesWrite" ADD CONSTRAINT "SeriesWrite_seriesId_fkey" FOREIGN KEY ("seriesId") REFERENCES "Series"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SeriesChunk" ADD CONSTRAINT "SeriesChunk_seriesId_fkey" FOREIGN KEY ("seriesId") REFERENCES "Series"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SeriesChunk" ADD CONSTRAINT "SeriesChunk_sequence_fkey" FOREIGN KEY ("sequence") REFERENCES "SeriesWrite"("sequence") ON DELETE RESTRICT ON UPDATE CASCADE;
