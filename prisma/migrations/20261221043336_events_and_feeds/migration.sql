-- CreateEnum
CREATE TYPE "FetchOutcome" AS ENUM ('STORED', 'UNCHANGED', 'NO_DATA', 'FAILED');

-- CreateTable
CREATE TABLE "Event" (
    "number" SERIAL NOT NULL,
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "type" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "text" TEXT NOT NULL,
    "data" TEXT NOT NULL,

    CONSTRAINT "Event_pkey" PRIMARY KEY ("number")
);

-- CreateTable
CREATE TABLE "Webhook" (
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "url" TEXT NOT NULL,
    "events" TEXT[],
    "secret" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Webhook_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "WebhookDelivery" (
    "webhookId" UUID NOT NULL,
    "eventNumber" INTEGER NOT NULL,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "nextAttemptAt" TIMESTAMPTZ(3),
    "deliveredAt" TIMESTAMPTZ(3),

    CONSTRAINT "WebhookDelivery_pkey" PRIMARY KEY ("webhookId","eventNumber")
);

-- CreateTable
CREATE TABLE "WebhookAttempt" (
    "id" UUID NOT NULL,
    "webhookId" UUID NOT NULL,
    "eventNumber" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "httpStatus" INTEGER,
    "error" TEXT,

    CONSTRAINT "WebhookAttempt_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Feed" (
    "id" UUID NOT NULL,
    "portfolioId" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "definition" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "nextFetchAt" TIMESTAMPTZ(3) NOT NULL,
    "claimedUntil" TIMESTAMPTZ(3),
    "retryAfter" TIMESTAMPTZ(3),
    "failures" INTEGER NOT NULL DEFAULT 0,
    "lastSuccessAt" TIMESTAMPTZ(3),
    "backfillFrom" TIMESTAMPTZ(3),
    "backfillTo" TIMESTAMPTZ(3),
    "backfillFailures" INTEGER NOT NULL DEFAULT 0,
    "errorMessage" TEXT,
    "nextBackfillAt" TIMESTAMPTZ(3),
    "replyHash" TEXT,

    CONSTRAINT "Feed_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "FeedFetch" (
    "number" SERIAL NOT NULL,
    "feedId" UUID NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "isBackfill" BOOLEAN NOT NULL,
    "outcome" "FetchOutcome" NOT NULL,
    "source" TEXT NOT NULL,
    "added" INTEGER NOT NULL,
    "revised" INTEGER NOT NULL,
    "warnings" TEXT[],
    "errorMessage" TEXT,

    CONSTRAINT "FeedFetch_pkey" PRIMARY KEY ("number")
);

-- CreateTable
CREATE TABLE "FeedFile" (
    "feedId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "stamp" TEXT NOT NULL,
    "errorMessage" TEXT,
    "hash" TEXT,

    CONSTRAINT "FeedFile_pkey" PRIMARY KEY ("feedId","name")
);

-- CreateTable
CREATE TABLE "SeriesFreshness" (
    "portfolioId" UUID NOT NULL,
    "seriesKey" TEXT NOT NULL,
    "setAt" TIMESTAMPTZ(3) NOT NULL,
    "maxLagMinutes" INTEGER NOT NULL,
    "staleSince" TIMESTAMPTZ(3),

    CONSTRAINT "SeriesFreshness_pkey" PRIMARY KEY ("portfolioId","seriesKey")
);

-- CreateIndex
CREATE UNIQUE INDEX "Event_id_key" ON "Event"("id");

-- CreateIndex
CREATE INDEX "Event_portfolioId_number_idx" ON "Event"("portfolioId", "number");

-- CreateIndex
CREATE INDEX "WebhookDelivery_nextAttemptAt_idx" ON "WebhookDelivery"("nextAttemptAt");

-- CreateIndex
CREATE INDEX "WebhookAttempt_webhookId_eventNumber_idx" ON "WebhookAttempt"("webhookId", "eventNumber");

-- CreateIndex
CREATE UNIQUE INDEX "Feed_portfolioId_key_key" ON "Feed"("portfolioId", "key");

-- CreateIndex
CREATE INDEX "FeedFetch_feedId_number_idx" ON "FeedFetch"("feedId", "number");

-- AddForeignKey
ALTER TABLE "Event" ADD CONSTRAINT "Event_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Webhook" ADD CONSTRAINT "Webhook_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WebhookDelivery" ADD CONSTRAINT "WebhookDelivery_webhookId_fkey" FOREIGN KEY ("webhookId") REFERENCES "Webhook"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WebhookDelivery" ADD CONSTRAINT "WebhookDelivery_eventNumber_fkey" FOREIGN KEY ("eventNumber") REFERENCES "Event"("number") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WebhookAttempt" ADD CONSTRAINT "WebhookAttempt_webhookId_eventNumber_fkey" FOREIGN KEY ("webhookId", "eventNumber") REFERENCES "WebhookDelivery"("webhookId", "eventNumber") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Feed" ADD CONSTRAINT "Feed_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "FeedFetch" ADD CONSTRAINT "FeedFetch_feedId_fkey" FOREIGN KEY ("feedId") REFERENCES "Feed"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "FeedFile" ADD CONSTRAINT "FeedFile_feedId_fkey" FOREIGN KEY ("feedId") REFERENCES "Feed"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SeriesFreshness" ADD CONSTRAINT "SeriesFreshness_portfolioId_fkey" FOREIGN KEY ("portfolioId") REFERENCES "Portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

SELECT make_append_only('"Event"');
