-- CreateEnum
CREATE TYPE "LineOperationStatus" AS ENUM ('scheduled', 'running', 'completed', 'failed', 'withdrawn');

-- CreateTable
CREATE TABLE "line_operations" (
    "id" TEXT NOT NULL,
    "serviceId" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "status" "LineOperationStatus" NOT NULL DEFAULT 'scheduled',
    "errorCode" TEXT,
    "requestedAt" TIMESTAMPTZ NOT NULL,
    "dueAt" TIMESTAMPTZ NOT NULL,
    "endedAt" TIMESTAMPTZ,
    "pacedAt" TIMESTAMPTZ,
    "operation" JSONB NOT NULL,
    "lineBefore" JSONB,

    CONSTRAINT "line_operations_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "line_suspensions" (
    "serviceId" INTEGER NOT NULL,
    "isSuspended" BOOLEAN NOT NULL,
    "changes" INTEGER NOT NULL,

    CONSTRAINT "line_suspensions_pkey" PRIMARY KEY ("serviceId")
);

-- CreateIndex
CREATE INDEX "line_operations_serviceId_status_idx" ON "line_operations"("serviceId", "status");

-- CreateIndex
CREATE INDEX "line_operations_status_dueAt_idx" ON "line_operations"("status", "dueAt");
