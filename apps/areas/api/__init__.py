from rest_framework.routers import SimpleRouter

from apps.areas.api import address_files, designations, records

router = SimpleRouter()
router.register("designations", designations.DesignationViewSet)
router.register("zones", designations.ZoneViewSet)
router.register("opinions", records.OpinionViewSet)
router.register("area-requests", records.AreaRequestViewSet)
router.register("local-rules", records.LocalRuleViewSet)
router.register("addresses", records.AddressViewSet)
router.register("address-files", address_files.AddressFileViewSet, "address-file")
