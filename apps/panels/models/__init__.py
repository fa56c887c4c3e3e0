from apps.panels.models.panelist import Panelist, Screening
from apps.panels.models.session import PanelTest, Seat, Trial

__all__ = ["PanelTest", "Panelist", "Screening", "Seat", "Trial"]
