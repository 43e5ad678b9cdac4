CREATE TABLE "line_ownerships" (
    "id" SERIAL NOT NULL,
    "msisdn" TEXT NOT NULL,
    "serviceId" INTEGER,
    "clientId" INTEGER,
    "sfOrderId" TEXT,
    "attemptKey" TEXT,
    "eid" TEXT,
    "iccid" TEXT,
    "startedAt" TIMESTAMPTZ NOT NULL,
    "endedAt" TIMESTAMPTZ,
    "endReason" TEXT,

    CONSTRAINT "line_ownerships_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "line_ownerships_have_a_holder" CHECK (("serviceId", "clientId") IS NOT NULL OR "attemptKey" IS NOT NULL),
    CONSTRAINT "line_ownerships_end_for_a_reason" CHECK (("endedAt" IS NULL) = ("endReason" IS NULL))
);

CREATE UNIQUE INDEX "one_owner_for_a_number" ON "line_ownerships"("msisdn") WHERE "endedAt" IS NULL;
CREATE UNIQUE INDEX "one_line_for_a_service" ON "line_ownerships"("serviceId") WHERE "endedAt" IS NULL;
CREATE UNIQUE INDEX "line_ownerships_attemptKey_key" ON "line_ownerships"("attemptKey");
CREATE INDEX "line_ownerships_msisdn_idx" ON "line_ownerships"("msisdn");
CREATE INDEX "line_ownerships_serviceId_idx" ON "line_ownerships"("serviceId");
CREATE INDEX "line_ownerships_clientId_idx" ON "line_ownerships"("clientId");
CREATE INDEX "line_ownerships_sfOrderId_idx" ON "line_ownerships"("sfOrderId");

-- Registers the lines that Kaitsu has activated, from the ledger, and those that it has ended.
WITH activated AS (
    SELECT line.result #>> '{}' AS msisdn,
        -- Of an order's services, the plan is the one that the line was stored on. An open run has none yet.
        (SELECT min(id::int) FROM jsonb_each_text(billing.result -> 'serviceIds') AS item(key, id)
            WHERE EXISTS (SELECT 1 FROM writes WHERE key = 'service-' || id || '.line')) AS "serviceId",
        (billing.result ->> 'clientId')::int AS "clientId",
        substring(line."processId" FROM '^order-(.+)') AS "sfOrderId",
        line."processId" || '-g' || line.generation AS "attemptKey",
        line."sentAt" AS "startedAt"
    FROM writes line
    JOIN writes billing ON billing.key = line."processId" || '-g' || line.generation || '.whmcs-order'
    WHERE line.key LIKE 'order-%.line' AND line.state = 'done' AND jsonb_typeof(line.result) = 'string'
        AND billing.result ->> 'clientId' IS NOT NULL
), ended AS (
    SELECT DISTINCT ON ("serviceId", msisdn) "serviceId", operation #>> '{subscription,msisdn}' AS msisdn,
        (operation #>> '{subscription,clientId}')::int AS "clientId", "requestedAt", "endedAt"
    FROM line_operations WHERE kind IN ('cancel', 'terminate') AND status = 'completed'
    ORDER BY "serviceId", msisdn, "endedAt"
), first_reading AS (
    SELECT DISTINCT ON ("serviceId", msisdn) "serviceId", "lineBefore" ->> 'msisdn' AS msisdn,
        "lineBefore" ->> 'eid' AS eid, "lineBefore" ->> 'iccid' AS iccid
    FROM line_operations WHERE "lineBefore" IS NOT NULL
    ORDER BY "serviceId", msisdn, "dueAt"
), known AS (
    SELECT msisdn, "serviceId", coalesce(activated."clientId", ended."clientId") AS "clientId", "sfOrderId",
        "attemptKey", eid, iccid, coalesce("startedAt", "requestedAt") AS "startedAt", "endedAt",
        -- A number that was activated again has left its earlier owner.
        (CASE WHEN "attemptKey" IS NOT NULL THEN lead("startedAt") OVER (
            PARTITION BY msisdn, "attemptKey" IS NULL ORDER BY "startedAt", "attemptKey") END) AS "passedOnAt"
    FROM activated
    FULL JOIN ended USING ("serviceId", msisdn)
    LEFT JOIN first_reading USING ("serviceId", msisdn)
)
INSERT INTO "line_ownerships"
    ("msisdn", "serviceId", "clientId", "sfOrderId", "attemptKey", "eid", "iccid", "startedAt", "endedAt", "endReason")
SELECT msisdn, "serviceId", "clientId", "sfOrderId", "attemptKey", eid, iccid, "startedAt",
    coalesce("endedAt", "passedOnAt"),
    CASE WHEN "endedAt" IS NOT NULL THEN 'line-ended' WHEN "passedOnAt" IS NOT NULL THEN 'passed-on' END
FROM known ORDER BY "startedAt";
