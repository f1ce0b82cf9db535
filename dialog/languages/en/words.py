"""English words, by the part that they play."""

from dialog.languages.en.values.currencies import CURRENCY_NAMES
from dialog.languages.word_classes import WordClasses, word_set

HESITATIONS = word_set("um umm uh uhm er erm ah eh hmm hm mm")
_ARTICLES = word_set("a an the my our")
_SMALL = word_set(
    "a an the to for me my i i'd i'll i'm you your could would can will shall like want wanna "
    "need let's let us it that this of and so then go ahead some with at in quickly right "
    "oh well hey hi hello okay thanks thank kindly just now please"
)
_ROLE_PREPOSITIONS = word_set("to from on at in for with by until")
_WHOLE_NUMBERS = word_set(
    "zero oh one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty "
    "ninety hundred thousand million billion"
)

WORDS = WordClasses(
    hesitations=HESITATIONS,
    softeners=word_set("please pls plz kindly just"),
    articles=_ARTICLES,
    determiners=_ARTICLES | word_set("your this that some"),
    omissible=_ARTICLES | word_set("to for of at with me that please is"),
    glue=_ARTICLES
    | word_set("i i'm i'd i'll i've me we us you it it's this that is are am be some of for to do"),
    degrees=word_set("too so very really quite"),
    small=_SMALL | HESITATIONS,
    light=word_set("on is are do from up"),
    questions=word_set("who what when where why how which did does what's who's"),
    reversals=word_set(
        "not don't dont never no stop cancel delete remove block without off "
        "won't can't didn't shouldn't doesn't"
    ),
    joiners=word_set("and then"),
    further_joiners=word_set("also"),
    conjunctions=word_set("or nor but if unless until except because whether"),
    adding=word_set("and"),
    bundling=word_set("with without between"),
    excluding=word_set("no"),
    prepositions=_ROLE_PREPOSITIONS | word_set("off up down over under"),
    role_prepositions=_ROLE_PREPOSITIONS,
    answer_prepositions=word_set("to on at in for"),
    particles=word_set("on off up down back out"),
    before_gerund=word_set("mind"),
    pronouns=word_set("it her him them that this those these"),
    clause_openers=word_set("so because and but"),
    reporting=word_set("that to saying say says about note write message text"),
    titles=word_set("doctor dr drive mister mr missus mrs miss ms miz nurse professor prof"),
    subjects=word_set("i i'm i've we my our it it's there there's"),
    never_last=_ARTICLES
    | word_set("your and or but because if with without to of for from at into"),
    stand_ins={"us": "me"},
    numbers=_WHOLE_NUMBERS | word_set("dozen half quarter"),
    scales=word_set("hundred thousand million billion trillion"),
    in_digit_strings=_WHOLE_NUMBERS | word_set("double triple"),
    like_digits=word_set("to for"),
    indefinite_articles=word_set("a an"),
    range_links=word_set("to until till through and"),
    between=word_set("between"),
    moving=word_set("move change reschedule shift postpone switch push swap rebook old new"),
    range_names=(
        ("start", "end"),
        ("begin", "end"),
        ("from", "until"),
        ("check in", "check out"),
        ("checkin", "checkout"),
        ("depart", "return"),
        ("departure", "return"),
        ("pick up", "drop off"),
        ("pickup", "dropoff"),
        ("pickup", "return"),
    ),
    from_today=word_set("today tonight tomorrow yesterday now ago"),
    from_the_start=("later", "after", "following", "next day"),
    currencies=frozenset(name for one in CURRENCY_NAMES.values() for name in one.names),
)
