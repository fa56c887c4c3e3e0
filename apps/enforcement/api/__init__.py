from rest_framework.routers import SimpleRouter

from apps.enforcement.api import equipment, steps

router = SimpleRouter()
router.register("measures", steps.MeasureViewSet)
router.register("submissions", steps.SubmissionViewSet)
router.register("findings", steps.FindingViewSet)
router.register("inspector-cards", equipment.CardViewSet)
router.register("operator-links", equipment.OperatorLinkViewSet)
router.register("bundles", equipment.BundleViewSet)
