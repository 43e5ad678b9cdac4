ALTER TABLE "users" ADD COLUMN "stampBeforeRenewal" TEXT,
    ADD COLUMN "stampAfterRenewal" TEXT;
