#!/bin/sh
# Brings Temporal's two databases up to the version of the tool. Safe to repeat.
set -eu

migrate() {
  tool="temporal-sql-tool --plugin postgres12 --ep ${SQL_HOST:-postgres} -p ${SQL_PORT:-5432} -u kaitsu --db $1"
  $tool setup-schema -v 0.0
  $tool update-schema --schema-name "postgresql/v12/$2"
}

migrate temporal temporal
migrate temporal_visibility visibility
