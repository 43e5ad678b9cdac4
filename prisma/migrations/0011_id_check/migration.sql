CREATE TABLE "id_uploads" (
    "id" UUID NOT NULL,
    "userId" UUID NOT NULL,
    "digest" TEXT NOT NULL,
    "keyId" TEXT NOT NULL,
    "sealed" BYTEA NOT NULL,
    "isSubmitted" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "id_uploads_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "id_uploads_userId_idx" ON "id_uploads"("userId");

CREATE TABLE "sign_in_copies" (
    "sfAccountId" TEXT NOT NULL,
    "signedInAt" TIMESTAMPTZ NOT NULL,

    CONSTRAINT "sign_in_copies_pkey" PRIMARY KEY ("sfAccountId")
);
