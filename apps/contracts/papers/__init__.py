"""The words of each paper, in Japanese with an English reference copy."""

from apps.contracts.models import Paper
from apps.contracts.papers import agreements, notices
from apps.letters.content import Content

WRITERS = {
    Paper.Kind.CONTRACT.value: agreements.contract,
    Paper.Kind.AMENDMENT.value: agreements.amendment,
    Paper.Kind.DEMAND.value: notices.demand,
    Paper.Kind.CANCELLATION.value: notices.cancellation,
    Paper.Kind.MINISTER.value: notices.report_to_minister,
}


def words_of(paper: Paper) -> Content:
    return WRITERS[paper.kind](paper)
