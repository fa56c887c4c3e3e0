from apps.licensing.models.applications import Application, Certificate, Paper, Result
from apps.licensing.models.bodies import Body, BodyPaper, InspectorCard, Oversight
from apps.licensing.models.fees import BankLine, Bill, FeeRate, LedgerEntry
from apps.licensing.models.kinds import Kind
from apps.licensing.models.licences import Licence, LicenceCopy, RenewalReminder, Term
from apps.licensing.models.office import Batch, BatchPart, Office, Sheet
from apps.licensing.models.people import Account, Person
from apps.licensing.models.revocations import MisconductReport, Revocation
from apps.licensing.models.sittings import Sitting, Venue

__all__ = [
    "Account",
    "Application",
    "BankLine",
    "Batch",
    "BatchPart",
    "Bill",
    "Body",
    "BodyPaper",
    "Certificate",
    "FeeRate",
    "InspectorCard",
    "Kind",
    "LedgerEntry",
    "Licence",
    "LicenceCopy",
    "MisconductReport",
    "Office",
    "Oversight",
    "Paper",
    "Person",
    "RenewalReminder",
    "Result",
    "Revocation",
    "Sheet",
    "Sitting",
    "Term",
    "Venue",
]
