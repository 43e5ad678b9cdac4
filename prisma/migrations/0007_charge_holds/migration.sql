CREATE TABLE "charge_holds" (
    "id" SERIAL NOT NULL,
    "clientId" INTEGER NOT NULL,
    "holders" TEXT[],
    "wasAutoChargeOff" BOOLEAN,

    CONSTRAINT "charge_holds_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "charge_holds_clientId_key" ON "charge_holds"("clientId");
