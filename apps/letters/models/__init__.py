from apps.letters.models.approval import Approval, Event
from apps.letters.models.letter import Letter
from apps.letters.models.settings import RouteStep, StandingWording, Stationery

__all__ = ["Approval", "Event", "Letter", "RouteStep", "StandingWording", "Stationery"]
