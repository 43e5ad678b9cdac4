CREATE TABLE "event_lease" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "holder" TEXT NOT NULL,
    "isWell" BOOLEAN NOT NULL,
    "expiresAt" TIMESTAMPTZ NOT NULL,

    CONSTRAINT "event_lease_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "event_checkpoints" (
    "orgId" TEXT NOT NULL,
    "topic" TEXT NOT NULL,
    "replayId" BYTEA NOT NULL,
    "savedAt" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "event_checkpoints_pkey" PRIMARY KEY ("orgId", "topic")
);
