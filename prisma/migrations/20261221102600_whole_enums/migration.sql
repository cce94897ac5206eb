-- A restore migrates and loads in one transaction, and before version 17 PostgreSQL refuses a value that the same
-- transaction has added to an enum. It accepts those that the type was created with, so the types are made anew.
ALTER TYPE "AssetKind" RENAME TO "FormerAssetKind";
CREATE TYPE "AssetKind" AS ENUM ('GRID_CONNECTION', 'LOAD', 'GAS_UNIT', 'WIND_FARM', 'PV_PLANT', 'HVDC_LINK',
  'STORAGE_UNIT', 'INTERRUPTIBLE_LOAD', 'SHIFTABLE_LOAD', 'SITE', 'RESERVE_PRODUCT');
ALTER TABLE "AssetRevision" ALTER COLUMN "kind" TYPE "AssetKind" USING "kind"::text::"AssetKind";
DROP TYPE "FormerAssetKind";

ALTER TYPE "RoutineStep" RENAME TO "FormerRoutineStep";
CREATE TYPE "RoutineStep" AS ENUM ('DAY_AHEAD', 'INTRADAY', 'BID', 'CLEARING');
ALTER TABLE "RoutineTask" ALTER COLUMN "step" TYPE "RoutineStep" USING "step"::text::"RoutineStep";
DROP TYPE "FormerRoutineStep";
