import csv
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import Http404
from PIL import Image
from python_calamine import CalamineWorkbook

from apps.core import attachments, exports

ABC_SHA256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"


def test_a_web_page_is_served_as_a_download_whatever_its_name(city):
    response = attachments.serve(attachments.store(b"<script>", "photo\r\n.png", organisation=city, by=None))
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == 'attachment; filename="photo.png"'


def test_removal_leaves_the_hash(city, django_capture_on_commit_callbacks):
    attachment = attachments.store(b"abc", "山田さん宅.txt", organisation=city, by=None)
    storage, name = attachment.file.storage, attachment.file.name
    with django_capture_on_commit_callbacks(execute=True):
        attachments.remove(attachment, by=None)
    assert (attachment.sha256, attachment.name, storage.exists(name)) == (ABC_SHA256, "", False)
    with pytest.raises(Http404):
        attachments.serve(attachment)


def test_a_cleaned_photo_is_upright_and_has_no_exif(city):
    exif, photo = Image.Exif(), BytesIO()
    exif.update({0x013B: "Taro Yamada", 0x0112: 6})
    Image.new("RGB", (40, 20)).save(photo, "JPEG", exif=exif, comment="Taro Yamada")
    stored = attachments.store_cleaned_photo(SimpleUploadedFile("a.jpg", photo.getvalue()), organisation=city, by=None)
    assert b"Yamada" not in stored.read()
    assert Image.open(BytesIO(stored.read())).size == (20, 40)


def test_what_is_no_photo_is_refused_by_name():
    with pytest.raises(ValidationError, match=r"notes\.jpg cannot be read as a photo"):
        attachments.open_photo(SimpleUploadedFile("notes.jpg", b"\xff\xd8\xff and no more"))


def test_exported_text_stays_text():
    rows = [["a", "b", "c", "d"], ["=1+1", "{=A1}", "007", -3]]
    workbook = exports.as_xlsx(rows)
    assert CalamineWorkbook.from_filelike(BytesIO(workbook)).get_sheet_by_index(0).to_python() == rows
    assert b"<f" not in ZipFile(BytesIO(workbook)).read("xl/worksheets/sheet1.xml")
    written = exports.as_csv(rows)
    assert written.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(StringIO(written.decode("utf-8-sig"))))[1] == ["'=1+1", "{=A1}", '="007"', "-3"]
