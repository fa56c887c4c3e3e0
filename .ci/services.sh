# A throwaway PostgreSQL and Redis on free loopback ports, and the proxy that docker/ uses. Sourced by .ci/run.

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

# Takes a scratch folder. Sets postgres_url and redis_url.
start_services() {
    install_services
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
    if [ -n "${redis_pid:-}" ]; then
        kill "$redis_pid" && wait "$redis_pid" || true
    fi
    if [ -n "${postgres_data:-}" ]; then
        as_postgres "$(postgres_bin)/pg_ctl" stop --silent -m immediate -D "$postgres_data" || true
    fi
    redis_pid='' postgres_data=''
}
