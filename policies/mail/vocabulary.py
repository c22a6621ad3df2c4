"""Words that dispatch systems have in common. They break ties; where a field stands is always learnt."""

import re


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


LABELS = _words("""
    add addr address adr alarm apparatus apt area assigned box business bx call caller case cfs city code comment
    comments common companies complaint cross date desc description details dispatched disposition district due
    equipment event evt grid id inc incident info kind loc location map name narr narrative nat nature no note notes
    nr num number phone pl place premise pri priority problem rem remarks report resource resources responders
    responding rmk run scene status street streets time town trucks typ type un unit units vehicles what where x xs
    xst xstreet xstreets zone""")
LINKS = _words("at for to on in near by from is of with and respond reported between btwn re ref")
OTHER_PARTY = _words("contact caller callers complainant rp owner mailing billing previous prior")
STREETS = _words("""
    alley aly av ave avenue blvd boulevard byp bypass cir circle court cove crescent ct cv dr drive expressway expy
    freeway fwy highway hwy lane ln loop parkway pass path pike pk pkwy pl place plz rd road route row rt rte spur
    sq st street ter terr terrace tpke tr trail trl turnpike way wy xing""")
COMPASS = _words("n s e w ne nw se sw nb sb eb wb ext")
ROUTES = _words("i us sr cr rt rte hwy fm md va pa ny tx")  # I95 is no unit
ROOMS = _words("apt apartment suite ste room rm lot bldg building floor fl space spc gate door exit box trlr bay")
FIRES = _words("""
    apartment bldg building burning commercial dwelling explosion fire fires flames house mayday residential smoke
    struc struct structure working""")
CALLS = FIRES | _words("""
    2nd 3rd 4th abdominal accident activation aid alarm alarms allergic als animal arrest assault assist auto
    automatic barn bite bleeding bls breathing brush call carbon cardiac chest chimney choking co collision crash
    cva detector diabetic difficulty down dumpster electrical elevator emergency ems entrapment fall fallen fourth
    garage gas grass hazard hazmat illness injured injuries injury inside investigation kitchen leak lift lockout
    medical monoxide motor mutual mva mvc odor outside overdose pain pains patient person pole problem problems
    public reaction rescue second seizure seizures service shed sick spill stroke third traffic trash trauma tree
    trouble unconscious unknown unresponsive utility vehicle water wires woods""")
CANCELS = _words("cancel canceled cancelled cancellation canc cxl disregard recall recalled")
CLOSES = _words("closed close closure closeout complete completed finished ended terminated final cleared clear")
CLEARS = (
    CANCELS
    | _words("clr clrd clear cleared avl avail available cmplt comp complete completed released rel aiq aor aoq rts")
    | {"in service", "in svc", "insvc", "inservice", "in quarters", "in qtrs", "in station", "returned", "returning"}
    | {"10-8", "10-22", "10-24", "10-98"}
)


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


def any_of(words: frozenset[str]) -> str:
    """As part of a pattern: one of these, whole, in any case."""
    return rf"(?<![^\W_])(?i:{'|'.join(map(re.escape, sorted(words, key=lambda word: (-len(word), word))))})(?![^\W_])"
