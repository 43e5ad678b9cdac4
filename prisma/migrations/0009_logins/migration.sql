ALTER TABLE "users" ADD COLUMN "accessGeneration" INTEGER NOT NULL DEFAULT 0;

CREATE INDEX "audit_events_subject_idx" ON "audit_events"("subject");

CREATE TYPE "CheckState" AS ENUM ('asked', 'answered', 'spent');

CREATE TABLE "eligibility_checks" (
    "id" TEXT NOT NULL,
    "sfAccountId" TEXT NOT NULL,
    "caseId" TEXT,
    "isCaseOpen" BOOLEAN NOT NULL,
    "isByGuest" BOOLEAN NOT NULL DEFAULT false,
    "place" TEXT,
    "state" "CheckState" NOT NULL,
    "offering" TEXT,
    "createdAt" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "eligibility_checks_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "eligibility_checks_sfAccountId_idx" ON "eligibility_checks"("sfAccountId");
