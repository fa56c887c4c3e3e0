"""docker/ without an engine: its files are linted, and its commands run here with loopback addresses for its own."""

import json
import re
import secrets
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
import requests
import yaml
from prometheus_client.parser import text_string_to_metric_families

from tests.server.work import job_states, start_a_long_run_and_a_letter
from tests.servers import PATIENCE_S, ROOT, Server, free_port, needs_services, wait_until

DOCKER = ROOT / "docker"
SERVICES = yaml.safe_load((DOCKER / "compose.yaml").read_text())["services"]
TOOLS = Path(sys.executable).parent
PRIVATE_LINK = "/follow/a-private-link/"


def test_no_service_is_root_and_each_that_stays_has_a_health_check():
    stages = re.split(r"^FROM .* AS (\w+)$", (DOCKER / "Dockerfile").read_text(), flags=re.MULTILINE)
    users = {name: re.findall(r"^USER (\w+)", body, re.MULTILINE) for name, body in zip(stages[1::2], stages[2::2])}  # noqa: B905
    for name, service in SERVICES.items():
        assert (service.get("user") or users[service["build"]["target"]][-1]) not in {"0", "root"}
        assert "healthcheck" in service or name == "migrate"
        assert "ports" not in service or name == "proxy"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="hadolint is installed on Linux only")
def test_the_dockerfile_and_the_compose_file_pass_their_linters():
    for words in (
        [TOOLS / "hadolint", "Dockerfile"],
        [TOOLS / "check-jsonschema", "--builtin-schema", "vendor.compose-spec", "compose.yaml"],
    ):
        done = subprocess.run(words, cwd=DOCKER, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("docker-compose"), reason=".ci/run installs Docker Compose")
def test_docker_compose_takes_the_file_once_the_secrets_are_filled_in(tmp_path):
    def configured(dot_env):
        (tmp_path / ".env").write_text(dot_env)
        words = [shutil.which("docker-compose"), "config", "--format", "json"]
        return subprocess.run(words, cwd=tmp_path, env={"HOME": str(tmp_path)}, capture_output=True)

    shutil.copy(DOCKER / "compose.yaml", tmp_path)
    example = (DOCKER / "env.example").read_text()
    assert b"set it in .env" in configured(example).stderr
    filled_in = configured(f"{example}ODORCASE_HOST=odor.example\nODORCASE_SECRET_KEY=key\nPOSTGRES_PASSWORD=word\n")
    web = json.loads(filled_in.stdout)["services"]["web"]["environment"]
    assert (web["ODORCASE_BASE_URL"], web["ODORCASE_SECRET_KEY"]) == ("https://odor.example", "key")


class Compose(ExitStack):
    """Does what `docker compose` would, with processes in place of containers."""

    def __init__(self, server, folder, dot_env):
        super().__init__()
        self.folder, self.http_port, self.https_port = folder, free_port(), free_port()
        self.of_image = dict(re.findall(r"(ODORCASE_\w+)=(\S+)", (DOCKER / "Dockerfile").read_text()))
        self.dot_env = dict(re.findall(r"^(\w+)=(.*)$", (DOCKER / "env.example").read_text(), re.MULTILINE)) | dot_env
        self.of_this_machine = server.env | {
            "ODORCASE_LISTEN": f"127.0.0.1:{server.port}",
            "ODORCASE_PROXY_UPSTREAM": f"127.0.0.1:{server.port}",
            "ODORCASE_PROXY_BIND": "127.0.0.1",
            "ODORCASE_PROXY_HTTP_PORT": str(self.http_port),
            "ODORCASE_PROXY_HTTPS_PORT": str(self.https_port),
            **dict.fromkeys(("TMPDIR", "XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(folder)),
        }
        self.processes = {}

    def env(self, name):
        written = SERVICES[name]["environment"].items()
        own = {key: re.sub(r"\$\{(\w+).*?\}", lambda used: self.dot_env[used[1]], value) for key, value in written}
        return self.of_image | self.dot_env | own | self.of_this_machine

    def here(self, words):
        words = [word.replace("/etc/caddy", str(DOCKER)).replace(":8080", f":{self.http_port}") for word in words]
        return [sys.executable, "-m", *words] if words[0] == "odorcase" else words

    def run(self, name, words):
        options = {"capture_output": True, "text": True, "timeout": PATIENCE_S}
        return subprocess.run(self.here(words), cwd=ROOT, env=self.env(name), **options)

    def up(self, *names):
        for name in names:
            with (self.folder / f"{name}.log").open("w") as log:
                words = self.here(SERVICES[name]["command"])
                self.processes[name] = subprocess.Popen(words, cwd=ROOT, env=self.env(name), stdout=log, stderr=log)
            self.callback(self.stop, name)
        for name in names:
            wait_until(lambda name=name: self.processes[name].poll() is not None or self.is_healthy(name))
            assert self.processes[name].poll() is None, self.log(name)

    def stop(self, name):
        self.processes[name].terminate()
        return self.processes[name].wait(PATIENCE_S)

    def is_healthy(self, name):
        return self.run(name, SERVICES[name]["healthcheck"]["test"][1:]).returncode == 0

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()


@pytest.mark.slow
@needs_services
@pytest.mark.skipif(not shutil.which("caddy"), reason=".ci/run installs Caddy")
def test_the_compose_files_commands_make_a_working_installation(tmp_path, bucket):
    token = secrets.token_hex(32)
    filled_in = {"ODORCASE_HOST": "localhost", "ODORCASE_METRICS_TOKEN": token, "POSTGRES_PASSWORD": "unused"}
    filled_in |= {"ODORCASE_SECRET_KEY": secrets.token_hex(32), **bucket}
    with Server(tmp_path) as server, Compose(server, tmp_path, filled_in) as compose:
        server.env = compose.env("web")
        assert "odorcase run migrate" in compose.run("web", SERVICES["web"]["command"]).stderr
        migrated = compose.run("migrate", SERVICES["migrate"]["command"])
        assert migrated.returncode == 0, migrated.stderr
        setup_path = re.search(r"https://localhost(/setup/\S+)", migrated.stdout)[1]
        assert not compose.is_healthy("worker")
        compose.up("web", "worker", "scheduler", "proxy")

        browser = requests.Session()
        browser.trust_env, browser.verify = False, str(tmp_path / "caddy/pki/authorities/local/root.crt")

        def get(path, **headers):
            return browser.get(f"https://localhost:{compose.https_port}{path}", headers=headers, timeout=PATIENCE_S)

        wait_until(lambda: "certificate obtained successfully" in compose.log("proxy"))
        wait_until(lambda: answers_well(get, "/healthz"))
        page = get(setup_path)
        assert (page.status_code, "max-age" in page.headers["Strict-Transport-Security"]) == (200, True)
        assert "Secure" in page.headers["Set-Cookie"]
        assert get("/static/css/frame.css").ok
        assert get(PRIVATE_LINK).status_code == 404

        start_a_long_run_and_a_letter(server)
        wait_until(lambda: job_states(server) == ["waiting", "done"])
        assert not (server.data_dir / "files").exists()
        assert get("/metrics").status_code == 401
        scraped = text_string_to_metric_families(get("/metrics", Authorization=f"Bearer {token}").text)
        values = {(each.name, *each.labels.values()): each.value for family in scraped for each in family.samples}
        assert values["odorcase_jobs", "dispersion", "waiting"] == 1
        wait_until(
            lambda: 'route="core:first_run",status="200"} 1.0' in get("/metrics", Authorization=f"Bearer {token}").text
        )
        compose.up("dispersion-worker")
        wait_until(lambda: job_states(server)[0] != "waiting")

        assert server.run("backup", tmp_path / "backup.zip").returncode == 0
        assert "Files checked: 1." in server.run("verify").stdout
        assert "already running" in server.run("restore", "--overwrite", tmp_path / "backup.zip").stderr

        assert compose.stop("web") == 0
        assert get(PRIVATE_LINK).status_code == 502
        logs = "".join(map(compose.log, compose.processes))
        lines = [json.loads(line) for line in logs.splitlines()]
        assert page.headers["X-Request-ID"] in [line.get("request_id") for line in lines]
        assert not any(private in logs for private in (setup_path, PRIVATE_LINK, token))


def answers_well(get, path):
    try:
        return get(path).ok
    except OSError:
        return False
