"""Laboratory sheets for the tests."""

HEADER = "事業場,採取日時,区分,採取地点,項目,測定値,単位,排出水量(m3/s)"


def sheet(*rows, header=HEADER):
    return "\n".join([header, *rows, ""]).encode()


def boundary(item="アンモニア", value="1.5", unit="ppm", at="2026/6/10 10:30", point="北側", facility="みなと水産"):
    return f"{facility},{at},敷地境界,{point},{item},{value},{unit},"


def ambient_answers(reported="", facility="みなと水産", point="北側"):
    """15 of 18 right at 10 and 6 of 18 at 100: 10 + 10 × (0.833 − 0.58) / (0.833 − 0.333) is index 15."""
    marks = {10: ["○,○,○"] * 3 + ["○,○,×"] * 3, 100: ["○,×,×"] * 6}
    return [
        f"{facility},2026/6/10 10:30,敷地境界,{point},2026/6/10,{dilution},{panelist},{answers},{reported}"
        for dilution, rows in marks.items()
        for panelist, answers in zip("ABCDEF", rows, strict=True)
    ]


ANSWERS_HEADER = "事業場,採取日時,区分,採取地点,試験日,希釈倍数,パネル,1回目,2回目,3回目,臭気指数"
