"""The register that the city kept in Excel, and stray files that still wait at their previews."""

from datetime import timedelta

from apps.areas.models import Address
from apps.core import exports
from apps.imports import samples, services
from apps.imports.models import Import
from odorcase.demo.areas import YEAR
from odorcase.demo.city import City


def add(city: City) -> None:
    officer = city.staff["officer"]
    towns = Address.objects.filter(organisation=city.organisation, block="").order_by("pk")
    places = list(towns.values_list("town", flat=True))
    first, last = city.today - timedelta(10 * YEAR), city.today - timedelta(4 * YEAR)
    register = [samples.COMPLAINT_HEADINGS, *samples.made_up_complaints(places, first, last, 90), samples.FICTIONAL]
    with city.at(12, 14):
        batch = services.receive(Import.Kind.COMPLAINTS, exports.as_csv(register), "悪臭苦情処理簿.csv", by=officer)
        city.run_jobs()
        services.confirm(batch, by=officer)
    with city.at(1, 15):
        stray = exports.as_csv(samples.complaints_with_slips(places, last, 12))
        services.receive(Import.Kind.COMPLAINTS, stray, "支所の受付簿.csv", by=officer)
        lat, lon = (round(degrees, 4) for degrees in towns.values_list("lat", "lon")[0])
        sites: list[list[object]] = [["見本製麺所", lat, lon], ["見本食品工場", round(lat + 1, 4), lon]]
        mistyped = exports.as_csv([["事業場名", "緯度", "経度"], *sites, samples.FICTIONAL])
        services.receive(Import.Kind.FACILITIES, mistyped, "支所の事業場一覧.csv", by=officer)
