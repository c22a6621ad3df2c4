# Two live instances on one PostgreSQL database. See docs/deployment.md.
# Beside this file: the department's folder as ./department, and a copy of watchdesk.env.example as .env.
name: watchdesk

x-instance: &instance
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  env_file: .env
  environment:
    WATCHDESK_DATABASE_URL: postgresql://watchdesk@postgres/watchdesk
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
  volumes:
    - ./department:/department:ro
    - backups:/data
  depends_on:
    postgres:
      condition: service_healthy
  restart: unless-stopped
  stop_grace_period: 20s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local # it rotates, so logs cannot fill the disk

services:
  first:
    <<: *instance
    ports: ["127.0.0.1:3000:3000"]

  second:
    <<: *instance
    ports: ["127.0.0.1:3001:3000"]

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: watchdesk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, watchdesk]
      interval: 5s
      retries: 12
    restart: unless-stopped
    logging:
      driver: local

volumes:
  database:
  backups:
