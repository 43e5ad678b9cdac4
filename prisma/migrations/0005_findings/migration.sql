CREATE TABLE "findings" (
    "id" SERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "clientId" INTEGER,
    "sfAccountId" TEXT,
    "records" JSONB NOT NULL,
    "detail" TEXT NOT NULL,
    "firstSeenAt" TIMESTAMPTZ NOT NULL,
    "lastSeenAt" TIMESTAMPTZ NOT NULL,
    "dismissedAt" TIMESTAMPTZ,
    "closedAt" TIMESTAMPTZ,
    "caseId" TEXT,
    "caseEnded" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "findings_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "one_finding_for_a_disagreement" ON "findings"("key") WHERE "closedAt" IS NULL;
CREATE INDEX "findings_clientId_idx" ON "findings"("clientId");

CREATE TABLE "audit_copies" (
    "filedUnder" TEXT COLLATE "C" NOT NULL,
    "id" TEXT NOT NULL,
    "record" TEXT NOT NULL,
    "copiedAt" TIMESTAMPTZ NOT NULL,

    CONSTRAINT "audit_copies_pkey" PRIMARY KEY ("filedUnder", "id")
);

CREATE TABLE "audit_queue" (
    "auditId" TEXT NOT NULL,
    "clientId" INTEGER NOT NULL,
    "pass" INTEGER NOT NULL DEFAULT 0,
    "queuedAt" TIMESTAMPTZ NOT NULL,

    CONSTRAINT "audit_queue_pkey" PRIMARY KEY ("auditId", "pass", "clientId")
);
