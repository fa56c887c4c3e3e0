from apps.contracts.models.contract import Budget, Contract, Invoice, Paper, Quotation
from apps.contracts.models.contractor import Contractor, Credential
from apps.contracts.models.monitoring import MonitoringPoint
from apps.contracts.models.order import Delivery, Flag, OrderTest, WorkOrder
from apps.contracts.models.work import Line, Work

__all__ = [
    "Budget",
    "Contract",
    "Contractor",
    "Credential",
    "Delivery",
    "Flag",
    "Invoice",
    "Line",
    "MonitoringPoint",
    "OrderTest",
    "Paper",
    "Quotation",
    "Work",
    "WorkOrder",
]
