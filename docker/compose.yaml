# docs/deployment.md explains this file. tests/server/test_deployment.py runs its commands.
name: odorcase

x-confined: &confined
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

x-check: &check
  interval: 30s
  timeout: 15s
  retries: 3
  start_period: 60s

x-odorcase: &odorcase
  <<: *confined
  build:
    context: ..
    dockerfile: docker/Dockerfile
    target: odorcase
  init: true
  stop_grace_period: 30s
  env_file: .env
  environment:
    DATABASE_URL: postgres://odorcase:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/odorcase
    REDIS_URL: redis://redis:6379/0
    ODORCASE_BASE_URL: https://${ODORCASE_HOST:?set it in .env}
    ODORCASE_SECRET_KEY: ${ODORCASE_SECRET_KEY:?set it in .env}
    ODORCASE_PROXIES: "1"
  networks: [front, back]
  tmpfs: [/tmp]
  volumes:
    - data:/data
    - backups:/backups
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  migrate:
    <<: *odorcase
    command: [odorcase, run, migrate]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *odorcase
    command: [odorcase, run, web]
    healthcheck:
      <<: *check
      test: [CMD, odorcase, run, web, --check]

  worker:
    <<: *odorcase
    command: [odorcase, run, worker]
    healthcheck:
      <<: *check
      test: [CMD, odorcase, run, worker, --check]

  dispersion-worker:
    <<: *odorcase
    command: [odorcase, run, dispersion-worker]
    cpu_shares: 256
    healthcheck:
      <<: *check
      test: [CMD, odorcase, run, dispersion-worker, --check]

  scheduler:
    <<: *odorcase
    command: [odorcase, run, scheduler]
    healthcheck:
      <<: *check
      test: [CMD, odorcase, run, scheduler, --check]

  proxy:
    <<: *confined
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: proxy
    command: [caddy, run, --config, /etc/caddy/Caddyfile, --adapter, caddyfile]
    environment:
      ODORCASE_HOST: ${ODORCASE_HOST:?set it in .env}
      ODORCASE_TLS: ${ODORCASE_TLS:?set it in .env}
    ports: ["80:8080", "443:8443"]
    networks: [front]
    volumes:
      - proxy:/data
      - ./certificates:/certificates:ro
    healthcheck:
      <<: *check
      test: [CMD, curl, --fail, --silent, --noproxy, "*", "http://127.0.0.1:8080/"]
    depends_on: [web]

  postgres:
    <<: *confined
    image: postgres:15-bookworm
    user: postgres
    # A restore replaces every table in one transaction.
    command: [postgres, -c, max_locks_per_transaction=256, -c, log_error_verbosity=terse, -c, log_min_error_statement=panic]
    shm_size: 256m
    environment:
      POSTGRES_USER: odorcase
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C.UTF-8 --data-checksums
    networks: [back]
    tmpfs: [/tmp, "/var/run/postgresql:mode=1777"]
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      <<: *check
      interval: 5s
      test: [CMD, pg_isready, --quiet, --host, 127.0.0.1, --username, odorcase]

  # It keeps nothing: the database knows every job.
  redis:
    <<: *confined
    image: redis:7.2-bookworm
    user: redis
    command: [redis-server, --save, ""]
    networks: [back]
    healthcheck:
      <<: *check
      interval: 5s
      test: [CMD, redis-cli, ping]

networks:
  front:
  back:
    internal: true

volumes:
  data:
  backups:
  postgres:
  proxy:
