"""Which durable consumer takes which messages."""

from dataclasses import dataclass

from jmacore import subjects
from jmacore.catalog import DOMAINS, expand_codes
from jmacore.urgency import URGENT_DOMAINS as URGENT_DOMAINS

GENERAL_DOMAINS = tuple(domain for domain in DOMAINS if domain not in URGENT_DOMAINS)

# Frozen, and so not read from the catalog: if a release moved a code between lanes, old and new
# replicas would disagree on who owns it. A code that is added later is decoded in the `other` lane,
# which has every decoder. The urgent lanes hold whole ranges, so that their new codes stay urgent.
_CODES = {
    "eew": "VXSE40-49",
    "quake": "VXSE50-69 VYSE50-69 VZSE40",
    "tsunami": "VTSE40-59",
    "volcano": "VFSV50-61 VFVO50-70 VZVO40",
    "typhoon": "VPTA50-55 VPTI50-52 VPTW40-45 VPTW50-55 VPTW60-65",
    "marine": "VMCJ50-55 VPBS51 VPCU50-51 VPCY50-51 VPZU50-54",
    "observation": "VGSK50 VGSK55 VGSK60 VGUV50",
    "weather": "VPBS50 VPCI50 VPCJ50-51 VPFD60-61 VPFI50 VPFJ50-51 VPFW60 VPHW50-51 VPNO50 VPOA50 "
    "VPRN50 VPWP50 VPWS50 VPWW50-61 VPZI50 VPZJ50-51 VXKO50-89 VXSU50-59 VXWW50",
    "forecast": "VPAW50-51 VPCK50 VPCK70 VPCT50 VPCW50 VPFD50-51 VPFG50 VPFT50 VPFW50 VPSG50 "
    "VPZK50 VPZK70 VPZS50 VPZW50 VZSA50 VZSA60 VZSF50-51 VZSF60-61",
}
# A family's `ii` form goes to the first lane that lists the family.
_OWNERS = {
    code: domain
    for domain, patterns in reversed(_CODES.items())
    for pattern in patterns.split()
    for code in expand_codes(pattern)
}


@dataclass(frozen=True, slots=True)
class Lane:
    stage: str
    domain: str | None
    stream: str

    @property
    def consumer(self) -> str:
        return f"{self.stage}-{self.domain}" if self.domain else self.stage

    @property
    def filters(self) -> list[str]:
        if self.stream == subjects.EVENT_STREAM:
            return [f"jma.event.{self.domain}.>"]
        codes = sorted(code for code, owner in _OWNERS.items() if owner == self.domain)
        return [subjects.raw(code, drill=drill) for code in codes for drill in (False, True)]


DECODER_LANES = {domain: Lane("decoder", domain, subjects.RAW_STREAM) for domain in DOMAINS}
PROJECTOR_LANES = {domain: Lane("projector", domain, subjects.EVENT_STREAM) for domain in DOMAINS}
ARCHIVER_LANE = Lane("archiver", None, subjects.RAW_STREAM)
LANES = (*DECODER_LANES.values(), *PROJECTOR_LANES.values(), ARCHIVER_LANE)


def owner_of(code: str) -> str:
    """The domain of the one decoder lane that takes this code."""
    return _OWNERS.get(code, "other")
