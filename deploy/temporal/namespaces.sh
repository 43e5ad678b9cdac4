#!/bin/sh
# Creates each namespace that is named, unless it exists, and waits until it can be used.
set -eu

patiently() {
  tries=0
  until "$@" >/dev/null; do
    tries=$((tries + 1))
    [ "$tries" -lt 60 ] || exit 1
    sleep 1
  done
}

create() {
  temporal operator namespace describe --namespace "$1" 2>/dev/null ||
    temporal operator namespace create --namespace "$1" --retention 30d
}

for name in "$@"; do
  patiently create "$name"
  patiently temporal workflow count --namespace "$name"
done
