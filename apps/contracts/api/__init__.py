from rest_framework.routers import SimpleRouter

from apps.contracts.api import contracts, orders

router = SimpleRouter()
router.register("contractors", contracts.ContractorViewSet)
router.register("qualifications", contracts.CredentialViewSet, "qualification")
router.register("contracts", contracts.ContractViewSet)
router.register("contract-papers", contracts.PaperViewSet, "contract-paper")
router.register("contract-invoices", contracts.InvoiceViewSet, "contract-invoice")
router.register("contract-budgets", contracts.BudgetViewSet, "contract-budget")
router.register("work-orders", orders.WorkOrderViewSet, "work-order")
router.register("deliveries", orders.DeliveryViewSet)
router.register("monitoring-points", orders.MonitoringPointViewSet, "monitoring-point")
router.register("qualification-alerts", orders.FlagViewSet, "qualification-alert")
router.register("contractor-orders", orders.ContractorOrderViewSet, "contractor-order")
router.register("contractor-demands", orders.ContractorDemandViewSet, "contractor-demand")
