# A throwaway PostgreSQL, Redis and S3 service on free loopback ports, and the programs that some tests call.
# Sourced by .ci/run.

postgres_bin() { dirname "$(printf '%s\n' /usr/lib/postgresql/*/bin/initdb | sort -V | tail -n 1)"; }

free_port() { python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'; }

# PostgreSQL refuses to run as root.
as_postgres() {
    if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi
}

install_services() {
    local missing=()
    [ -x "$(postgres_bin)/initdb" ] || missing+=(postgresql)
    command -v redis-server >/dev/null || missing+=(redis-server)
    command -v caddy >/dev/null || missing+=(caddy)
    command -v curl >/dev/null || missing+=(curl)
    [ ${#missing[@]} = 0 ] && return
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# Debian lacks these. Without micromamba, their tests are skipped or use a mock.
install_from_conda_forge() {
    if micromamba create --quiet --yes --prefix "$1/conda" --channel conda-forge seaweedfs docker-compose verapdf; then
        PATH=$PATH:$1/conda/bin
    else
        echo "SeaweedFS, Docker Compose and veraPDF were not installed, and are left out."
    fi
}

start_s3() {
    local port part ports=()
    port=$(free_port)
    for part in master volume filer; do ports+=("-$part.port=$(free_port)" "-$part.port.grpc=$(free_port)"); done
    mkdir "$1/s3"
    AWS_ACCESS_KEY_ID=access AWS_SECRET_ACCESS_KEY=secret weed -logtostderr server -dir="$1/s3" \
        -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false -master.volumeSizeLimitMB=64 -volume.max=200 \
        "${ports[@]}" -filer.localSocket="$1/s3/filer.sock" \
        -s3 -s3.port="$port" -s3.port.grpc="$(free_port)" -s3.port.iceberg=0 -s3.localSocket="$1/s3/s3.sock" \
        >"$1/s3.log" 2>&1 &
    s3_pid=$!
    s3_url=http://127.0.0.1:$port
    curl --silent --noproxy '*' --retry 120 --retry-delay 1 --retry-connrefused "$s3_url/healthz"
}

# Takes a scratch folder. Sets postgres_url, redis_url and s3_url.
start_services() {
    install_services
    install_from_conda_forge "$1"
    s3_url=''
    if command -v weed >/dev/null; then start_s3 "$1"; fi
    local port
    postgres_data=$1/postgres
    mkdir "$postgres_data"
    [ "$(id -u)" != 0 ] || chown postgres "$postgres_data"
    port=$(free_port)
    as_postgres "$(postgres_bin)/initdb" -D "$postgres_data" -U odorcase -A trust -E UTF8 --locale=C.UTF-8 -N >/dev/null
    as_postgres "$(postgres_bin)/pg_ctl" start --silent --wait -D "$postgres_data" -l "$postgres_data/log" \
        -o "-h 127.0.0.1 -p $port -k $postgres_data -c fsync=off -c max_connections=200 -c max_locks_per_transaction=256"
    postgres_url=postgres://odorcase@127.0.0.1:$port/postgres

    port=$(free_port)
    redis-server --bind 127.0.0.1 --port "$port" --save '' --dir "$1" --logfile redis.log &
    redis_pid=$!
    redis_url=redis://127.0.0.1:$port/0
}

stop_services() {
    if [ -n "${s3_pid:-}" ]; then
        kill -KILL "$s3_pid" && wait "$s3_pid" 2>/dev/null || true
    fi
    if [ -n "${redis_pid:-}" ]; then
        kill "$redis_pid" && wait "$redis_pid" || true
    fi
    if [ -n "${postgres_data:-}" ]; then
        as_postgres "$(postgres_bin)/pg_ctl" stop --silent -m immediate -D "$postgres_data" || true
    fi
    s3_pid='' redis_pid='' postgres_data=''
}
