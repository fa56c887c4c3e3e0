"""S3 on loopback: the service at TEST_S3_URL, which .ci/run starts, or else a mock."""

import os
from contextlib import contextmanager
from uuid import uuid4

import boto3
from moto.server import ThreadedMotoServer


@contextmanager
def service():
    if url := os.environ.get("TEST_S3_URL"):
        yield url
        return
    server = ThreadedMotoServer(ip_address="127.0.0.1", port=0, verbose=False)
    server.start()
    try:
        yield f"http://127.0.0.1:{server.get_host_and_port()[1]}"
    finally:
        server.stop()


@contextmanager
def empty_bucket():
    """Gives the environment that points odorcase at it."""
    with service() as url:
        name = f"files-{uuid4().hex}"
        keys = {"aws_access_key_id": "access", "aws_secret_access_key": "secret"}
        boto3.client("s3", endpoint_url=url, region_name="us-east-1", **keys).create_bucket(Bucket=name)
        yield {
            "ODORCASE_S3_URL": url,
            "ODORCASE_S3_BUCKET": name,
            "ODORCASE_S3_ACCESS_KEY": "access",
            "ODORCASE_S3_SECRET_KEY": "secret",
            "no_proxy": "127.0.0.1,localhost",
        }
