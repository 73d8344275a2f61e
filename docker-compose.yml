# Needs SIREWEB_URL and POSTGRES_PASSWORD in a .env file: see docs/hosting.md.

x-app: &app
  build: .
  init: true
  restart: unless-stopped
  volumes: ["data:/data"]
  environment:
    SIREWEB_URL: ${SIREWEB_URL:?set SIREWEB_URL to the public address, as https://sires.example.org}
    DATABASE_URL: postgres://sireweb@postgres:5432/sireweb
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD to a long random text}
    REDIS_URL: redis://redis:6379/0
    EMAIL_URL: ${EMAIL_URL:-}
    EMAIL_FROM: ${EMAIL_FROM:-}
    SIREWEB_TIME_ZONE: ${SIREWEB_TIME_ZONE:-}
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  migrate:
    <<: *app
    command: [sireweb, migrate, --no-input]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *app
    command: [sireweb, serve, --host, 0.0.0.0, --port, "8000", --workers, "0"]
    # Loopback only: the site believes its proxy's forwarding headers.
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/', timeout=9)"]
      interval: 30s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *app
    command: [sireweb, worker]
    volumes: [] # a worker needs only the database and Redis
    healthcheck:
      test: [CMD, sireweb, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 60s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: sireweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD to a long random text}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, sireweb]
      interval: 5s
      retries: 20

  # Needs no volume: a lost message is sent again from the job's row.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, -p, "6379", ping]
      interval: 5s
      retries: 20

volumes:
  data:
  postgres:
