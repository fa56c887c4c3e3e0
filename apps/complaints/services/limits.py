"""Rate limits for what anyone may send: so many an hour."""

from apps.core.rates import Allowance

# Refused forms count here too, since their photos were decoded.
POSTS_FROM_AN_ADDRESS = Allowance("posts", 100)
REPORTS_FROM_AN_ADDRESS = Allowance("reports", 10)
REPORTS_FOR_A_MAILBOX = Allowance("mailbox", 10)
REPORTS_TO_AN_OFFICE = Allowance("office", 500)
ADDITIONS_TO_A_COMPLAINT = Allowance("additions", 30)
REQUESTS_WITH_A_KEY = Allowance("open311", 500)
