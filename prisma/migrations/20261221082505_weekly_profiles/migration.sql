-- CreateTable
CREATE TABLE "AssetWindow" (
    "revisionId" UUID NOT NULL,
    "field" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "days" TEXT[],
    "from" TEXT NOT NULL,
    "to" TEXT NOT NULL,
    "value" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "AssetWindow_pkey" PRIMARY KEY ("revisionId","field","position")
);

-- AddForeignKey
ALTER TABLE "AssetWindow" ADD CONSTRAINT "AssetWindow_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "AssetRevision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

SELECT make_append_only('"AssetWindow"');

ALTER TABLE "AssetWindow" ADD CONSTRAINT on_the_clock CHECK (
  "from" ~ '^([01]\d|2[0-3]):[0-5]\d$' AND "to" ~ '^(([01]\d|2[0-3]):[0-5]\d|24:00)$' AND "from" <> "to");
