CREATE TABLE "settlements" (
    "id" SERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "serviceId" INTEGER NOT NULL,
    "change" JSONB NOT NULL,
    "outcome" JSONB,
    "place" INTEGER,
    "isBooked" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "settlements_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "settlements_key_serviceId_key" ON "settlements"("key", "serviceId");
CREATE UNIQUE INDEX "settlements_serviceId_place_key" ON "settlements"("serviceId", "place");
