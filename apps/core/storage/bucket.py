from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import IO, Any

from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from storages.backends.s3 import S3Storage

CLIENT = Config(
    connect_timeout=5,
    read_timeout=30,
    retries={"mode": "standard", "total_max_attempts": 3},
    s3={"addressing_style": "path"},
    # Many S3-compatible servers reject the newer checksum headers.
    request_checksum_calculation="when_required",
    response_checksum_validation="when_required",
)


@contextmanager
def plain_errors() -> Iterator[None]:
    """As a folder would fail, so that jobs wait and try again, and commands can give the cause."""
    try:
        yield
    except ClientError as error:
        raise ConnectionError(f"S3: {error.response['Error'].get('Code')}") from error
    except BotoCoreError as error:
        raise ConnectionError(f"S3: {type(error).__name__}") from error


class BucketStorage(S3Storage):
    """A private bucket. It gives out no addresses: every download passes through a permission check."""

    client_config = CLIENT
    transfer_config = TransferConfig(use_threads=False)
    max_memory_size = 4 * 2**20

    def _open(self, name: str, mode: str = "rb") -> Any:
        with plain_errors():
            return super()._open(name, mode).open()

    def _save(self, name: str, content: IO[Any]) -> str:
        with plain_errors():
            return super()._save(name, content)

    def delete(self, name: str) -> None:
        with plain_errors():
            super().delete(name)

    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        with plain_errors():
            return super().listdir(name)

    def get_modified_time(self, name: str) -> datetime:
        with plain_errors():
            return super().get_modified_time(name)

    def url(self, name: str | None, *args: Any, **kwargs: Any) -> str:
        raise ValueError("Stored files have no address of their own.")
