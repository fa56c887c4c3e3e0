# Built from the repository's root. The last stage is odorcase, and `proxy` is the TLS proxy.

FROM debian:bookworm-slim AS proxy
# Debian keeps only a package's newest version, so a pin would break the build at each security update.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates caddy curl \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o 10001 -g 10001 -m 700 /data
COPY docker/Caddyfile /etc/caddy/Caddyfile
ENV HOME=/data
USER 10001:10001
EXPOSE 8080 8443
CMD ["caddy", "run", "--config", "/etc/caddy/Caddyfile", "--adapter", "caddyfile"]


FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY requirements/start.txt requirements/
RUN python -m venv /opt/odorcase \
    && /opt/odorcase/bin/pip install --no-cache-dir --no-deps --require-hashes --requirement requirements/start.txt
COPY . .
RUN /opt/odorcase/bin/pip install --no-cache-dir --no-deps --no-build-isolation .


FROM python:3.11-slim-bookworm AS odorcase
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-log-init --home-dir /tmp odorcase \
    && install -d -o 10001 -g 10001 -m 700 /data /backups
COPY --from=build /opt/odorcase /opt/odorcase
ENV PATH=/opt/odorcase/bin:$PATH \
    DJANGO_SETTINGS_MODULE=odorcase.settings \
    ODORCASE_DATA_DIR=/data \
    ODORCASE_LISTEN=0.0.0.0:8000 \
    ODORCASE_PRODUCTION=1
USER 10001:10001
WORKDIR /
EXPOSE 8000
CMD ["odorcase", "run", "web"]
