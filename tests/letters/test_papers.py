import re
import shutil
import subprocess
from datetime import datetime
from io import BytesIO
from zoneinfo import ZoneInfo

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from fontTools.ttLib import TTFont
from PIL import Image
from pypdf import PdfReader

from apps.letters import content
from apps.letters.fonts import unprintable_characters
from apps.letters.pdf import html_to_pdf
from apps.letters.services.settings import save_stationery
from apps.letters.sheet import pdf_of, sheet_of
from apps.letters.word import word_copy
from odorcalc.text import text
from odorcalc.trace import Working
from tests.core.factories import run_jobs
from tests.letters.factories import issue, make_content, make_letter
from tests.letters.reading import pages_of, text_of


def png():
    file = BytesIO()
    Image.new("RGB", (900, 900), "red").save(file, "PNG")
    return file.getvalue()


def image_count(pdf):
    return len(PdfReader(BytesIO(pdf)).pages[0].images)


def every_block():
    working = Working()
    working.step(
        text("排出水の基準", "Effluent limit"), text("規則第6条の3", "Ord. 6-3"), numbers="12 + 16", result="28"
    )
    working.rely_on("interpretation", text("端数は切り捨てる", "Rounded down"))
    items = [
        content.section("事業場", content.facts([("名称", "𠮷田養豚場")]), content.line("期限の日")),
        content.section("測定", content.table(["項目"], [["H₂S"]]), content.points(["<b>窓</b>を{{ 閉める }}"])),
    ]
    annexes = [content.section("根拠", *content.working(working.trace()))]
    return make_content(items=items, closing=[content.box("教示", ["審査請求", "取消訴訟"])], annexes=annexes)


def test_an_issued_letter_is_an_a4_pdf_a_in_the_order_of_an_official_letter(officer, time_machine):
    time_machine.move_to(datetime(2019, 5, 7, 10, tzinfo=ZoneInfo("Asia/Tokyo")))
    letter = issue(make_letter(officer, words=every_block()))
    run_jobs()
    letter.refresh_from_db()
    first, annex = pages_of(letter.pdf.read())
    assert first.startswith(
        "試環第1号令和元年5月7日試験市本町1番1号株式会社試験化成代表取締役髙﨑一郎様試験市長山田太郎改善勧告書"
        "下記のとおり勧告します。記１事業場名称𠮷田養豚場期限の日２測定項目H2S(1)<b>窓</b>を{{閉める}}以上教示1審査請求2取消訴訟"
    )
    assert all(words in annex for words in ("別紙", "計算過程（解釈）", "12+16", "注端数は切り捨てる", "試環第1号"))
    reader = PdfReader(BytesIO(letter.pdf.read()))
    assert [round(side / 72 * 25.4) for side in reader.pages[0].mediabox[2:]] == [210, 297]
    assert reader.xmp_metadata.pdfaid_part == "2"
    for font in reader.pages[0]["/Resources"]["/Font"].values():
        assert "Odorcase" in font["/BaseFont"]
        assert "/FontFile3" in font["/DescendantFonts"][0]["/FontDescriptor"]


def test_each_code_in_a_pdf_leads_through_its_fonts_cids_to_the_right_glyph():
    """Chromium and Poppler skip this step of ISO 32000-1, 9.7.4.2, so a picture of the page cannot show the fault."""
    words = "改善命令髙𠮷"
    page = PdfReader(BytesIO(html_to_pdf(f"<p>{words}</p>"))).pages[0]
    (font,) = [each.get_object() for each in page["/Resources"]["/Font"].values()]
    embedded = TTFont(BytesIO(font["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile3"].get_data()))
    pairs = re.findall(r"<(\w{4})> <(\w+)>", font["/ToUnicode"].get_data().decode().partition("beginbfchar")[2])
    cids = {bytes.fromhex(units).decode("utf-16-be"): f"cid{int(code, 16):05}" for code, units in pairs}
    assert [cids[each] for each in words] == [embedded.getBestCmap()[ord(each)] for each in words]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("verapdf"), reason=".ci/run installs veraPDF")
def test_a_draft_and_a_sealed_letter_pass_the_pdf_a_validator(officer, administrator, tmp_path):
    save_stationery(
        by=administrator, letterhead="試験市役所", contact="", seal_image=SimpleUploadedFile("s.png", png())
    )
    letter = make_letter(officer, words=every_block())
    (tmp_path / "draft.pdf").write_bytes(pdf_of(letter))
    (tmp_path / "issued.pdf").write_bytes(pdf_of(issue(letter)))
    words = ["verapdf", "--flavour", "2b", "--format", "text", "--verbose", "draft.pdf", "issued.pdf"]
    said = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True).stdout
    assert [line.split()[0] for line in said.splitlines()] == ["PASS", "PASS"], said


def test_every_page_of_a_long_draft_is_watermarked_and_no_line_is_lost(officer):
    lines = [f"措置その{number}。" for number in range(60)]
    pages = pages_of(pdf_of(make_letter(officer, words=make_content("\n".join(lines)))))
    assert len(pages) > 1
    assert all("案" in page for page in pages)
    assert all(line in "".join(pages) for line in lines)


def test_the_seal_is_on_the_issued_japanese_letter_alone(officer, administrator):
    save_stationery(
        by=administrator, letterhead="試験市役所", contact="", seal_image=SimpleUploadedFile("s.png", png())
    )
    letter = make_letter(officer)
    assert "seal" not in sheet_of(letter)
    issue(letter)
    save_stationery(by=administrator, letterhead="新しい名称", contact="", remove_seal=True)
    japanese, english = pdf_of(letter), pdf_of(letter, "en")
    assert (image_count(japanese), image_count(english)) == (1, 0)
    assert text_of(japanese).startswith("試験市役所")
    assert "OnlytheJapaneseletterhaslegaleffect" in text_of(english)
    assert "Werecommendthefollowing" in text_of(english)


def test_a_paper_signed_by_an_inspector_names_no_mayor(officer):
    letter = issue(make_letter(officer, words=make_content(signed_by=["検査員　佐藤 花子"])))
    assert sheet_of(letter)["signer"] == ["検査員　佐藤 花子"]


def test_the_renderer_reads_no_file_that_a_page_names(tmp_path):
    (tmp_path / "picture.png").write_bytes(png())
    assert image_count(html_to_pdf(f'<img src="{(tmp_path / "picture.png").as_uri()}">')) == 0


@pytest.mark.parametrize(("words", "missing"), [("髙﨑𠮷 ㎥ H₂S 10⁻⁵\n葛\U000e0100", []), ("豚🐖舎", ["🐖"])])
def test_characters_that_the_fonts_lack_are_found(words, missing):
    assert unprintable_characters(words) == missing


def test_the_word_copy_holds_every_word_of_the_draft(officer):
    words = every_block() | {"body": [content.paragraph("貼り付けた\x08文")]}
    document = docx.Document(BytesIO(word_copy(make_letter(officer, words=words))))
    written = "".join(document.element.body.itertext())
    assert all(each.replace("\x08", "") in written for each in content.japanese_words(words))
    assert document.sections[0].header.paragraphs[0].text == "（案）"
