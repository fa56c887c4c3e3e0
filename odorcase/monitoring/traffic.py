"""Counts of requests. They are added up in the broker, so that any one web process can tell those of all machines."""

import threading
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate

from django.conf import settings
from prometheus_client.core import CounterMetricFamily, HistogramMetricFamily, Metric
from redis import Redis, RedisError

KEY = "odorcase:traffic"
BOUNDS_S = (0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0)
HANDED_IN_AFTER_S = 5


def store() -> Redis:
    url = settings.CELERY_BROKER_URL.replace("redis+socket://", "unix://")
    return Redis.from_url(url, socket_timeout=2, socket_connect_timeout=2, decode_responses=True)


class Tally:
    """One process's counts since it last handed them in. No request waits for the broker."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.counts: dict[str, float] = defaultdict(float)

    def add(self, route: str, status: int, seconds: float) -> None:
        with self.lock:
            if not self.counts:
                timer = threading.Timer(HANDED_IN_AFTER_S, self.hand_in)
                timer.daemon = True
                timer.start()
            self.counts[f"answers {route} {status}"] += 1
            self.counts[f"bucket {bisect_left(BOUNDS_S, seconds)}"] += 1
            self.counts["seconds"] += seconds

    def hand_in(self) -> None:
        with self.lock:
            counts, self.counts = self.counts, defaultdict(float)
        if counts:
            with suppress(RedisError), store() as redis, redis.pipeline() as together:
                for name, count in counts.items():
                    together.hincrbyfloat(KEY, name, count)
                together.execute()


tally = Tally()


def families() -> Iterator[Metric]:
    tally.hand_in()
    with store() as redis:
        totals = {str(name): float(count) for name, count in redis.hgetall(KEY).items()}
    answers = CounterMetricFamily("odorcase_requests", "Requests answered.", labels=["route", "status"])
    for name, count in sorted(totals.items()):
        if name.startswith("answers "):
            answers.add_metric(name.split()[1:], count)
    yield answers
    bounds = [*map(str, BOUNDS_S), "+Inf"]
    within = accumulate(totals.get(f"bucket {index}", 0) for index in range(len(bounds)))
    buckets = list(zip(bounds, within, strict=True))
    yield HistogramMetricFamily("odorcase_request_seconds", "Time to answer.", buckets, totals.get("seconds", 0))
