"""A backup's file: a ZIP of a manifest, the tables, the stored files and their checksums. It needs no database."""

import hashlib
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from pydantic import BaseModel

from odorcalc.refusal import Refusal
from odorcalc.text import Text, text

FORMAT = 1
MANIFEST, CHECKSUMS, FILES = "manifest.json", "SHA256SUMS", "files/"
CHECKSUM_LINE = re.compile(r"([0-9a-f]{64})  (\w[\w.-]*(?:/\w[\w.-]*)*)\n")
LARGEST_MANIFEST = 32 * 2**20
LONGEST_ROW = 256 * 2**20
# Real backups unpack to some ten times their size.
MOST_UNPACKED_PER_BYTE = 300
UNREADABLE = (BadZipFile, zlib.error, EOFError, KeyError, NotImplementedError, RuntimeError, ValueError, OSError)


class Table(BaseModel):
    columns: list[str]
    rows: int
    # The highest id ever given. A deleted record's history still bears its id, which must not be given again.
    last_id: int = 0


class Manifest(BaseModel):
    format: int = FORMAT
    release: str
    made_at: datetime
    demo: bool
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    # Stored files that were already missing or changed.
    damaged_files: list[str] = []


class Format(BaseModel):
    format: int


class Damaged(Refusal):
    def __init__(self, path: Path, fault: Text) -> None:
        japanese = f"バックアップが破損しています（{fault['ja']}）。別のバックアップを使ってください。"
        super().__init__(str(path), text(japanese, f"The backup is damaged ({fault['en']}). Use another one."))


def later_release(path: Path) -> Refusal:
    return Refusal(
        str(path),
        text(
            "新しい版の odorcase で作成されたバックアップです。odorcase を更新してから開いてください。",
            "A later release of odorcase made this backup. Upgrade odorcase to open it.",
        ),
    )


def table_member(table: str) -> str:
    return f"tables/{table}.jsonl"


class Writer:
    def __init__(self, target: ZipFile) -> None:
        self.zip = target
        self.checksums: dict[str, str] = {}

    def add(self, member: str, chunks: Iterable[bytes]) -> str:
        digest = hashlib.sha256()
        with self.zip.open(member, "w", force_zip64=True) as packed:
            for chunk in chunks:
                digest.update(chunk)
                packed.write(chunk)
        self.checksums[member] = digest.hexdigest()
        return self.checksums[member]

    def finish(self, manifest: Manifest) -> None:
        self.add(MANIFEST, [manifest.model_dump_json().encode()])
        self.zip.writestr(CHECKSUMS, "".join(f"{digest}  {member}\n" for member, digest in self.checksums.items()))


@contextmanager
def writing(target: IO[bytes]) -> Iterator[Writer]:
    with ZipFile(target, "w", ZIP_DEFLATED, compresslevel=4) as packed:
        yield Writer(packed)


class Reader:
    """A backup whose every member has been read once, and matches its checksum."""

    def __init__(self, path: Path, source: IO[bytes]) -> None:
        self.path = path
        with self.reading(text("ZIP として読めません", "it cannot be read as a ZIP file")):
            self.zip = ZipFile(source)
        if sum(each.file_size for each in self.zip.infolist()) > MOST_UNPACKED_PER_BYTE * path.stat().st_size:
            raise Damaged(path, text("展開後のサイズが大きすぎます", "it unpacks to far more than a backup does"))
        self.checksums = self._listed_checksums()
        self._check(MANIFEST)
        self.manifest = self._manifest()
        for member in sorted({*self.checksums, *self.zip.namelist(), *map(table_member, self.manifest.tables)}):
            if member != CHECKSUMS and not member.endswith("/"):
                self._check(member)

    @contextmanager
    def reading(self, fault: Text) -> Iterator[None]:
        try:
            yield
        except UNREADABLE as error:
            raise Damaged(self.path, fault) from error

    def files(self) -> dict[str, str]:
        """Each stored file's name and SHA-256."""
        members = self.checksums.items()
        return {member.removeprefix(FILES): digest for member, digest in members if member.startswith(FILES)}

    def lines(self, table: str) -> Iterator[bytes]:
        with self.zip.open(table_member(table)) as packed:
            yield from iter(partial(packed.readline, LONGEST_ROW), b"")

    def _listed_checksums(self) -> dict[str, str]:
        checksums = {}
        with self.reading(_changed(CHECKSUMS)), self.zip.open(CHECKSUMS) as packed:
            for line in iter(partial(packed.readline, 1024), b""):
                if not (listed := CHECKSUM_LINE.fullmatch(line.decode())):
                    raise ValueError(line)
                checksums[listed[2]] = listed[1]
        return checksums

    def _check(self, member: str) -> None:
        with self.reading(_changed(member)), self.zip.open(member) as packed:
            if hashlib.file_digest(packed, "sha256").hexdigest() != self.checksums[member]:  # type: ignore[call-overload]
                raise ValueError(member)

    def _manifest(self) -> Manifest:
        with self.reading(_changed(MANIFEST)), self.zip.open(MANIFEST) as packed:
            written = packed.read(LARGEST_MANIFEST)
            if Format.model_validate_json(written).format <= FORMAT:
                return Manifest.model_validate_json(written)
        raise later_release(self.path)


def _changed(member: str) -> Text:
    return text(f"{member!r} が欠落しているか、変更されています", f"{member!r} is missing or changed")


@contextmanager
def opened(path: Path) -> Iterator[Reader]:
    try:
        source = path.open("rb")
    except OSError as error:
        message = text(f"ファイルを開けません（{error.strerror}）。", f"Cannot open the file ({error.strerror}).")
        raise Refusal(str(path), message) from error
    with source:
        yield Reader(path, source)
