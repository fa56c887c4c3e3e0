"""The register that the city kept in Excel, and a stray file that still waits at its preview."""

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
