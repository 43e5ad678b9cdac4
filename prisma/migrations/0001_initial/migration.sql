-- CreateSchema
CREATE SCHEMA IF NOT EXISTS "public";

-- CreateEnum
CREATE TYPE "ProcessState" AS ENUM ('open', 'undoing', 'committed');

-- CreateEnum
CREATE TYPE "WriteState" AS ENUM ('sent', 'held', 'confirmed', 'done', 'void');

-- CreateTable
CREATE TABLE "users" (
    "id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL,
    "firstName" TEXT NOT NULL,
    "lastName" TEXT NOT NULL,
    "dateOfBirth" TEXT,
    "gender" TEXT,
    "marketingConsent" BOOLEAN NOT NULL DEFAULT false,
    "credentialId" UUID NOT NULL,
    "createdBy" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "users_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "mappings" (
    "userId" UUID NOT NULL,
    "whmcsClientId" INTEGER NOT NULL,
    "sfAccountId" TEXT NOT NULL,

    CONSTRAINT "mappings_pkey" PRIMARY KEY ("userId")
);

-- CreateTable
CREATE TABLE "pending_passwords" (
    "id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "passwordHash" TEXT,
    "createdAt" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "pending_passwords_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "processes" (
    "id" TEXT NOT NULL,
    "generation" INTEGER NOT NULL DEFAULT 1,
    "state" "ProcessState" NOT NULL DEFAULT 'open',
    "updatedAt" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "processes_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "writes" (
    "key" TEXT NOT NULL,
    "processId" TEXT,
    "generation" INTEGER,
    "irreversible" BOOLEAN NOT NULL,
    "state" "WriteState" NOT NULL,
    "send" INTEGER NOT NULL,
    "sentAt" TIMESTAMPTZ NOT NULL,
    "result" JSONB,
    "doubt" TEXT,

    CONSTRAINT "writes_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "requests" (
    "id" UUID NOT NULL,
    "userId" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "bodyHash" TEXT NOT NULL,
    "reply" JSONB,
    "createdAt" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" TIMESTAMPTZ NOT NULL,

    CONSTRAINT "requests_pkey" PRIMARY KEY ("userId","key")
);

-- CreateTable
CREATE TABLE "audit_events" (
    "id" TEXT NOT NULL,
    "at" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "action" TEXT NOT NULL,
    "userId" UUID,
    "subject" TEXT,
    "ip" TEXT,
    "requestId" TEXT,

    CONSTRAINT "audit_events_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "users_email_key" ON "users"("email");

-- CreateIndex
CREATE UNIQUE INDEX "users_credentialId_key" ON "users"("credentialId");

-- CreateIndex
CREATE UNIQUE INDEX "users_createdBy_key" ON "users"("createdBy");

-- CreateIndex
CREATE UNIQUE INDEX "mappings_whmcsClientId_key" ON "mappings"("whmcsClientId");

-- CreateIndex
CREATE UNIQUE INDEX "mappings_sfAccountId_key" ON "mappings"("sfAccountId");

-- CreateIndex
CREATE INDEX "pending_passwords_email_idx" ON "pending_passwords"("email");

-- CreateIndex
CREATE INDEX "writes_processId_generation_idx" ON "writes"("processId", "generation");

-- CreateIndex
CREATE UNIQUE INDEX "requests_id_key" ON "requests"("id");

-- CreateIndex
CREATE INDEX "requests_expiresAt_idx" ON "requests"("expiresAt");

-- CreateIndex
CREATE INDEX "audit_events_at_idx" ON "audit_events"("at");

-- CreateIndex
CREATE INDEX "audit_events_userId_idx" ON "audit_events"("userId");

-- AddForeignKey
ALTER TABLE "mappings" ADD CONSTRAINT "mappings_userId_fkey" FOREIGN KEY ("userId") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;
