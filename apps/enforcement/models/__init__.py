from apps.enforcement.models.equipment import Bundle, InspectorCard, OperatorLink, Subscription
from apps.enforcement.models.measure import Measure
from apps.enforcement.models.records import Finding, Submission

__all__ = ["Bundle", "Finding", "InspectorCard", "Measure", "OperatorLink", "Submission", "Subscription"]
