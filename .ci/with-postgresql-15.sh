#!/usr/bin/env bash
# Runs a command with TEST_DATABASE_URL naming a throwaway server from Debian's package.
set -euo pipefail

binaries=/usr/lib/postgresql/15/bin
folder=$(mktemp -d)
port=$(node .ci/free-port.js)
password=$(node -p 'crypto.randomUUID()')
echo "$password" >"$folder/password"

# PostgreSQL refuses to run as root.
owner=()
if [ "$(id -u)" = 0 ]; then
  chown -R postgres "$folder"
  owner=(runuser -u postgres --)
fi
postgres() { (cd "$folder" && "${owner[@]}" "$binaries/$1" -D data "${@:2}" >/dev/null); }
trap 'postgres pg_ctl -m immediate stop; rm -rf "$folder"' EXIT

postgres initdb -U windlass -E UTF8 -A scram-sha-256 --pwfile password
postgres pg_ctl -w -l log -o "-p $port -h 127.0.0.1 -k $folder -c fsync=off -c max_connections=200" start
TEST_DATABASE_URL="postgresql://windlass:$password@127.0.0.1:$port/postgres" "$@"
