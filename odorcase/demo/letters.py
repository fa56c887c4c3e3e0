from io import BytesIO

import pylopdf_fonts_jp
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, ImageDraw, ImageFont

from apps.letters import selectors, services
from apps.letters.models import Letter
from apps.letters.services import settings
from odorcase.demo.city import City

VERMILION = "#d23a1e"
# Read in columns from the right: "a specimen seal".
SEAL_CHARACTERS = {"見": (215, 85), "本": (215, 215), "之": (85, 85), "印": (85, 215)}


def add(city: City) -> None:
    by = city.staff["administrator"]
    route = [
        {"title": "環境保全課長", "approver": city.staff["approver"]},
        {"title": "市民環境部長", "approver": city.staff["second_approver"], "deputy": city.staff["approver"]},
    ]
    with city.at(1100):
        letterhead = "デモ用の架空の文書です"
        settings.save_stationery(by=by, letterhead=letterhead, contact="", seal_image=specimen_seal())
        for kind in (Letter.Kind.ORDER, Letter.Kind.EMERGENCY_ORDER, Letter.Kind.REFERRAL):
            settings.save_route(kind, route, by=by)
        settings.save_wording(
            Letter.Kind.RECOMMENDATION,
            by=by,
            japanese="改善の方法については、担当課で相談を受け付けています。",
            english="The office in charge can advise you on how to make the improvements.",
        )


def approve_all_steps(letter: Letter) -> Letter:
    """For the other parts: takes a submitted letter along its whole route."""
    while step := selectors.pending_approval(letter):
        services.approve(letter, by=step.approver or selectors.deciders(letter)[0])
    return letter


def specimen_seal() -> SimpleUploadedFile:
    image = Image.new("RGBA", (300, 300))
    pen = ImageDraw.Draw(image)
    pen.rounded_rectangle((4, 4, 296, 296), radius=14, outline=VERMILION, width=11)
    font = ImageFont.truetype(pylopdf_fonts_jp.serif_path(), 118)
    for character, centre in SEAL_CHARACTERS.items():
        pen.text(centre, character, font=font, fill=VERMILION, anchor="mm", stroke_width=2)
    png = BytesIO()
    image.save(png, "PNG")
    return SimpleUploadedFile("seal.png", png.getvalue())
