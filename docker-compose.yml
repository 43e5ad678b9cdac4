# Kaitsu on one host. Copy .env.example to .env first; docs/deployment.md has the steps.
# Every port is published on loopback only: put a proxy that ends TLS in front of the API.
name: kaitsu

x-kaitsu: &kaitsu
  build: .
  init: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

x-connections: &connections
  NODE_ENV: production
  HOST: 0.0.0.0
  PORT: '4000'
  METRICS_PORT: '9464'
  DATABASE_URL: postgresql://kaitsu:${POSTGRES_PASSWORD}@postgres:5432/kaitsu
  REDIS_URL: redis://:${REDIS_PASSWORD}@redis:6379
  TEMPORAL_ADDRESS: ${TEMPORAL_ADDRESS:-temporal:7233}
  TEMPORAL_NAMESPACE: ${TEMPORAL_NAMESPACE:-kaitsu}
  TEMPORAL_UI_URL: ${TEMPORAL_UI_URL:-http://127.0.0.1:8233}

x-configured: &configured
  <<: *kaitsu
  env_file: .env
  environment: *connections
  volumes: ['./secrets:/app/secrets:ro']

x-service: &service
  <<: *configured
  restart: unless-stopped
  # Longer than PROVIDER_TIMEOUT_MS and ten seconds, which a worker may need to drain.
  stop_grace_period: 45s
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

x-checked-often: &checked-often
  interval: 5s
  timeout: 5s
  retries: 6
  start_period: 60s

x-temporal-tools: &temporal-tools
  image: temporalio/admin-tools:1.32.1
  entrypoint: [sh]
  volumes: ['./deploy/temporal:/deploy:ro']

services:
  postgres:
    image: postgres:17.10-bookworm
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: kaitsu
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env, with openssl rand -hex 32}
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./deploy/databases.sql:/docker-entrypoint-initdb.d/databases.sql:ro
    ports: ['127.0.0.1:4132:5432']
    healthcheck:
      <<: *checked-often
      # Over TCP, which stays closed while the first start is still making the databases.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, kaitsu]

  redis:
    image: redis:7.4.9-alpine
    restart: unless-stopped
    command:
      - redis-server
      - --appendonly
      - 'yes'
      - --requirepass
      - ${REDIS_PASSWORD:?Set it in .env, with openssl rand -hex 32}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    volumes: ['redis:/data']
    ports: ['127.0.0.1:4179:6379']
    healthcheck:
      <<: *checked-often
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  temporal-schema:
    <<: *temporal-tools
    command: [/deploy/schema.sh]
    environment:
      SQL_PASSWORD: ${POSTGRES_PASSWORD}
    depends_on:
      postgres: { condition: service_healthy }

  temporal:
    image: temporalio/server:1.32.1
    restart: unless-stopped
    environment:
      # This driver keeps its prepared statements, which spares Postgres.
      DB: postgres12_pgx
      DB_PORT: '5432'
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: kaitsu
      POSTGRES_PWD: ${POSTGRES_PASSWORD}
      BIND_ON_IP: 0.0.0.0
      # This cannot be changed after the first start.
      NUM_HISTORY_SHARDS: '64'
      DYNAMIC_CONFIG_FILE_PATH: /deploy/dynamic-config.yaml
      # Trades some memory for less time in Go's garbage collector.
      GOGC: '400'
    volumes: ['./deploy/temporal:/deploy:ro']
    ports: ['127.0.0.1:4133:7233']
    depends_on:
      temporal-schema: { condition: service_completed_successfully }
    healthcheck:
      <<: *checked-often
      test: [CMD, nc, -z, 127.0.0.1, '7233']

  temporal-namespaces:
    <<: *temporal-tools
    command: [/deploy/namespaces.sh, '${TEMPORAL_NAMESPACE:-kaitsu}', sandbox]
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    depends_on:
      temporal: { condition: service_healthy }

  web-ui:
    image: temporalio/ui:2.58.0
    restart: unless-stopped
    # Its sign-in, which docs/deployment.md explains.
    env_file: [{ path: secrets/web-ui.env, required: false }]
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_DEFAULT_NAMESPACE: ${TEMPORAL_NAMESPACE:-kaitsu}
      # The operator's browser calls this, so it is an address outside Compose's network.
      TEMPORAL_CODEC_ENDPOINT: ${CODEC_URL:-http://127.0.0.1:4020}
    ports: ['127.0.0.1:8233:8080']
    depends_on:
      temporal: { condition: service_healthy }
    healthcheck:
      <<: *checked-often
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8080/']

  codec-server:
    <<: *kaitsu
    command: [codec-server]
    restart: unless-stopped
    # It gets the payload keys, and no other credential.
    environment:
      PAYLOAD_KEYS: ${PAYLOAD_KEYS:-}
      CODEC_PORT: '4020'
      CODEC_ORIGINS: ${CODEC_ORIGINS:-http://127.0.0.1:8233}
      CODEC_TOKEN: ${CODEC_TOKEN:-}
      CODEC_JWKS_URL: ${CODEC_JWKS_URL:-}
      CODEC_AUDIENCE: ${CODEC_AUDIENCE:-}
      CODEC_ISSUER: ${CODEC_ISSUER:-}
    ports: ['127.0.0.1:4020:4020']
    healthcheck:
      <<: *checked-often
      test:
        [
          CMD,
          node,
          -e,
          &get 'fetch(process.argv[1]).then(({ ok }) => process.exit(ok ? 0 : 1))',
          'http://127.0.0.1:4020/health/live',
        ]

  migrate:
    <<: *configured
    command: [migrate]
    depends_on:
      postgres: { condition: service_healthy }
      temporal-namespaces: { condition: service_completed_successfully }

  api:
    <<: *service
    command: [api]
    ports: ['127.0.0.1:4000:4000']
    healthcheck:
      <<: *checked-often
      test: [CMD, node, -e, *get, 'http://127.0.0.1:4000/health/live']

  worker:
    <<: *service
    command: [worker]
    healthcheck:
      <<: *checked-often
      test: [CMD, node, -e, *get, 'http://127.0.0.1:9464/health/live']

  # `kaitsu dev` on the servers above: the simulators, with an API, a worker and a codec server of their own.
  # They listen on loopback only, hence the host's network. They read nothing from .env but the two passwords,
  # and keep to their own databases and namespace, so they never meet a real provider or a real customer's run.
  sandbox:
    <<: *kaitsu
    profiles: [sandbox]
    command: [dev]
    network_mode: host
    stop_grace_period: 45s
    environment:
      NODE_ENV: development
      HOST: 127.0.0.1
      DATA_DIR: /data
      PORT: '4100'
      CODEC_PORT: '4120'
      SANDBOX_PORT: '4010'
      SANDBOX_SMTP_PORT: '4025'
      SANDBOX_PUBSUB_PORT: '4043'
      DATABASE_URL: postgresql://kaitsu:${POSTGRES_PASSWORD}@127.0.0.1:4132/sandbox
      REDIS_URL: redis://:${REDIS_PASSWORD}@127.0.0.1:4179/1
      TEMPORAL_ADDRESS: 127.0.0.1:4133
      TEMPORAL_NAMESPACE: sandbox
    volumes: ['sandbox:/data']
    depends_on:
      redis: { condition: service_healthy }
      temporal-namespaces: { condition: service_completed_successfully }
      web-ui: { condition: service_started }
    healthcheck:
      <<: *checked-often
      test: [CMD, node, -e, *get, 'http://127.0.0.1:4100/health/live']

volumes:
  postgres:
  redis:
  sandbox:
