# POSTGRES_PASSWORD=… docker compose up --build --scale worker=3
# The first start prints an admin key in the log of `api`, unless WINDLASS_ADMIN_KEY is set.

x-settings: &settings
  DATABASE_URL: postgresql://windlass@postgres:5432/windlass
  PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
  WINDLASS_LOG_LEVEL: ${WINDLASS_LOG_LEVEL:-}
  WINDLASS_OUTBOUND_HOSTS: ${WINDLASS_OUTBOUND_HOSTS:-}
  WINDLASS_TOKEN_ENTSOE: ${WINDLASS_TOKEN_ENTSOE:-}
  WINDLASS_TENSORFLOW_BACKEND: ${WINDLASS_TENSORFLOW_BACKEND:-}

x-windlass: &windlass
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: windlass
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, windlass]
      interval: 2s
      retries: 30

  api:
    <<: *windlass
    command: [serve, --no-worker]
    environment:
      <<: *settings
      WINDLASS_ADMIN_KEY: ${WINDLASS_ADMIN_KEY:-}
      WINDLASS_CORS_ORIGINS: ${WINDLASS_CORS_ORIGINS:-}
      WINDLASS_REQUESTS_PER_MINUTE: ${WINDLASS_REQUESTS_PER_MINUTE:-}
      WINDLASS_OIDC_ISSUER: ${WINDLASS_OIDC_ISSUER:-}
      WINDLASS_OIDC_AUDIENCE: ${WINDLASS_OIDC_AUDIENCE:-}
      WINDLASS_OIDC_JWKS_URL: ${WINDLASS_OIDC_JWKS_URL:-}
      WINDLASS_OIDC_GROUPS_CLAIM: ${WINDLASS_OIDC_GROUPS_CLAIM:-}
      WINDLASS_OIDC_CLIENT_ID: ${WINDLASS_OIDC_CLIENT_ID:-}
      WINDLASS_OIDC_CLIENT_SECRET: ${WINDLASS_OIDC_CLIENT_SECRET:-}
      WINDLASS_OIDC_SCOPE: ${WINDLASS_OIDC_SCOPE:-}
      WINDLASS_OIDC_SIGN_IN_PARAMETERS: ${WINDLASS_OIDC_SIGN_IN_PARAMETERS:-}
    ports:
      - 127.0.0.1:${PORT:-4000}:4000
    healthcheck:
      test: [CMD, node, --eval, "fetch('http://127.0.0.1:4000/readyz').then((r) => process.exit(r.ok ? 0 : 1))"]
      interval: 10s
      start_period: 30s

  worker:
    <<: *windlass
    command: [worker]
    environment: *settings
    deploy:
      replicas: 2

volumes:
  postgres:
