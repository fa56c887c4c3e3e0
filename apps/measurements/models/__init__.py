from apps.measurements.models.measurement import Measurement
from apps.measurements.models.sample import Handover, Sample, SampleFile
from apps.measurements.models.verdict import Verdict

__all__ = ["Handover", "Measurement", "Sample", "SampleFile", "Verdict"]
