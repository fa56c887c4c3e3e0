"""Bytes and names: size limits, ZIP archives and text encodings."""

import io
import unicodedata
import zipfile
import zlib
from collections.abc import Collection
from pathlib import Path, PurePosixPath

from apps.sheets.encodings import BYTE_ORDER_MARKS
from odorcalc.refusal import Refusal
from odorcalc.text import text

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
NAMES_ARE_UTF8 = 0x800  # a ZIP entry's flag


def suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def check_size(name: str, size: int, limit: int = MAX_FILE_BYTES) -> None:
    if size == 0:
        raise Refusal(name, text("ファイルが空です。保存し直してください。", "The file is empty. Save it again."))
    if size > limit:
        raise Refusal(
            name,
            text(
                f"データが上限の {limit // MEGABYTE} MB を超えています。必要な市区町村の分だけを書き出してください。",
                f"The data is over the limit of {limit // MEGABYTE} MB. Export only the municipalities that you need.",
            ),
        )


def load(path: Path) -> bytes:
    try:
        check_size(path.name, path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise Refusal(
            str(path),
            text(
                "ファイルを開けません。名前と場所を確認してください。",
                f"The file cannot be opened ({error.strerror}). Check its name and folder.",
            ),
        ) from error


def is_zip(data: bytes) -> bool:
    return data[:4] in (b"PK\x03\x04", b"PK\x05\x06")


def unzip(name: str, data: bytes, suffixes: Collection[str]) -> dict[str, bytes]:
    """The members with one of these suffixes, in memory. Nothing is written to disk."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {
                member: entry
                for entry in archive.infolist()
                if suffix(member := _member_name(entry)) in suffixes and not PurePosixPath(member).name.startswith("._")
            }
            if unpacked := sum(entry.file_size for entry in members.values()):
                check_size(name, unpacked, MAX_UNPACKED_BYTES)
            return {member: _unpack(archive, entry) for member, entry in members.items()}
    except Refusal:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as error:
        raise Refusal(
            name,
            text(
                "ZIP ファイルが壊れているか、パスワードが付いています。パスワードなしで圧縮し直してください。",
                "The ZIP file is damaged or has a password. Zip the files again, without a password.",
            ),
        ) from error


def _unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    if entry.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise zipfile.BadZipFile  # Python would unpack it whole, whatever size it declares
    with archive.open(entry) as member:
        return member.read(entry.file_size)  # no more than it declared, which is what the limit was held against


def _member_name(entry: zipfile.ZipInfo) -> str:
    # Japanese Windows writes names in Shift_JIS without saying so, and zipfile then takes them for code page 437.
    name = entry.filename
    if not entry.flag_bits & NAMES_ARE_UTF8:
        try:
            raw = name.encode("cp437")
            name = raw.decode(guess_encoding(raw) or "cp437")
        except UnicodeError:
            pass
    return unicodedata.normalize("NFC", name.replace("\\", "/"))


def guess_encoding(data: bytes) -> str | None:
    """Japanese text in one of these is almost never valid in one that is tried earlier."""
    marked = [encoding for mark, encoding in BYTE_ORDER_MARKS if data.startswith(mark)]
    for encoding in marked[:1] or ("utf-8", "euc_jp", "cp932"):
        try:
            data.decode(encoding)
        except UnicodeError:
            continue
        return encoding
    return None


def unknown_encoding(name: str) -> Refusal:
    return Refusal(
        name,
        text(
            "文字コードを判別できません。UTF-8 か Shift_JIS で保存し直してください。",
            "The text encoding cannot be told. Save the file again in UTF-8 or Shift_JIS.",
        ),
    )
