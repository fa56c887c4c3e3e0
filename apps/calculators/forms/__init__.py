from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.calculators.forms.aids import (
    AirOrWaterForm,
    OdorIntensityForm,
    PeriodEndForm,
    TreatmentForm,
    UnitConversionForm,
)
from apps.calculators.forms.base import CalculationForm
from apps.calculators.forms.instrumental import GasConcentrationForm, WaterConcentrationForm
from apps.calculators.forms.limits import EffluentLimitForm, OutletFlowLimitForm, OutletOdorLimitForm, VerdictForm
from apps.calculators.forms.olfactory import AmbientOdorIndexForm, ThresholdOdorIndexForm

GROUPS: list[tuple[StrOrPromise, list[type[CalculationForm]]]] = [
    (_("Standards and verdicts"), [VerdictForm, OutletOdorLimitForm, OutletFlowLimitForm, EffluentLimitForm]),
    (
        _("From raw data to a result"),
        [AmbientOdorIndexForm, ThresholdOdorIndexForm, GasConcentrationForm, WaterConcentrationForm],
    ),
    (_("Advice and deadlines"), [PeriodEndForm, OdorIntensityForm, TreatmentForm, AirOrWaterForm, UnitConversionForm]),
]
FORMS = {form.calculation: form for _title, forms in GROUPS for form in forms}
