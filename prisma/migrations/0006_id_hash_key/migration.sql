CREATE TABLE "id_hash_key" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "fingerprint" TEXT NOT NULL,

    CONSTRAINT "id_hash_key_pkey" PRIMARY KEY ("id")
);
