ALTER TABLE "users" ADD COLUMN "language" TEXT,
    ADD COLUMN "lastLoginAt" TIMESTAMPTZ,
    ADD COLUMN "phoneHash" TEXT,
    ADD COLUMN "wantedEmailHash" TEXT;

CREATE INDEX "users_phoneHash_idx" ON "users"("phoneHash");

CREATE INDEX "users_wantedEmailHash_idx" ON "users"("wantedEmailHash");

ALTER TABLE "event_checkpoints" ADD COLUMN "lastEventAt" TIMESTAMPTZ;
