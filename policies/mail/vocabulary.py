"""Words that dispatch systems have in common. They break ties; where a field stands is always learnt."""

import re


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


LABELS = _words("""
    add addr address adr alarm apparatus apt area assigned box bx business call caller case cfs city code comment
    comments common complaint cross date desc description details dispatched district due event evt grid id inc incident
    info loc location map name narr narrative nat nature no note notes nr num number phone place pl pri priority problem
    rem remarks report resources responding rmk run status street streets time town trucks typ type un unit units x xs
    xst xstreet xstreets zone disposition premise responders vehicles equipment companies""")
LINKS = _words("at for to on in near by from is of with and respond reported between btwn re ref")
OTHER_PARTY = _words("contact caller callers complainant rp owner mailing billing previous prior")
STREETS = _words("""
    aly alley av ave avenue blvd boulevard byp bypass cir circle court crescent ct cv cove dr drive expy expressway fwy
    freeway highway hwy lane ln loop parkway pass path pike pk pkwy pl place plz rd road route row rt rte spur sq st
    street ter terr terrace tpke tr trail trl turnpike way wy xing""")
COMPASS = _words("n s e w ne nw se sw nb sb eb wb ext")
ROUTES = _words("i us sr cr rt rte hwy fm md va pa ny tx")  # I95 is no unit
ROOMS = _words("apt apartment suite ste room rm lot bldg building floor fl space spc gate door exit box trlr bay")
FIRES = _words("""
    fire fires smoke flames burning explosion structure struct struc dwelling building bldg house residential commercial
    apartment working mayday""")
CALLS = FIRES | _words("""
    abdominal accident activation aid alarm alarms allergic als arrest assault assist auto automatic barn bleeding bls
    breathing brush call carbon cardiac chest chimney choking co collision crash cva detector diabetic difficulty down
    dumpster electrical elevator emergency ems entrapment fall fallen garage gas grass hazard hazmat illness injured
    injuries injury inside investigation kitchen leak lift lockout medical monoxide motor mutual mva mvc odor outside
    overdose pain pains patient person problem problems public reaction rescue seizure seizures service shed sick spill
    stroke traffic trash trauma tree trouble unconscious unknown unresponsive vehicle water wires woods
    2nd 3rd 4th second third fourth""")
CANCELS = _words("cancel canceled cancelled cancellation canc cxl disregard recall recalled")
CLOSES = _words("closed close closure closeout complete completed finished ended terminated final cleared clear")
CLEARS = (
    CANCELS
    | _words("clr clrd clear cleared avl avail available cmplt comp complete completed released rel aiq aor aoq rts")
    | {"in service", "in svc", "insvc", "inservice", "in quarters", "in qtrs", "in station", "returned", "returning"}
)


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


def any_of(words: frozenset[str]) -> str:
    """As part of a pattern: one of these, whole, in any case."""
    return rf"(?<![^\W_])(?i:{'|'.join(map(re.escape, sorted(words, key=lambda word: (-len(word), word))))})(?![^\W_])"
