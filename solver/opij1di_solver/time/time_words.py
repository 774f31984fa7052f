"""The words that people put in and around times, in English, Russian and German. This is data only."""

from opij1di_solver.text.terms import Terms

AT = Terms(en="at", ru="в", de="um")
FROM = Terms(en="from, after", ru="с, после", de="ab, nach")
UNTIL = Terms(en="by, until, till, before", ru="до, к", de="bis, vor")
BETWEEN_TIMES = Terms(en="to, until, till", ru="до, по", de="bis")
WITHIN = Terms(en="between, within, during, in", ru="между", de="zwischen")
O_CLOCK = Terms(en="o'clock", ru="ч, часов, часа", de="uhr")
NOON = Terms(en="noon, midday", ru="полдень, полудня, полудню")
MINUTES = Terms(en="min, mins, minutes", ru="мин, минут, минуты, минута", de="minuten")
OR = Terms(en="or", ru="или", de="oder")
AND = Terms(en="and", ru="и", de="und", signs="& + /")

AROUND_A_DAY = Terms(
    en="only, evening, evenings, on", ru="только, вечером, в, во", de="nur, am, abend, abends"
)
IN_ENGLISH = {
    "Mon": Terms(ru="понедельник, пн", de="montag, mo"),
    "Tue": Terms(ru="вторник, вт", de="dienstag, di"),
    "Wed": Terms(ru="среда, среду, ср", de="mittwoch, mi"),
    "Thu": Terms(ru="четверг, чт", de="donnerstag, do"),
    "Fri": Terms(ru="пятница, пятницу, пт", de="freitag, fr"),
    "Sat": Terms(ru="суббота, субботу, сб", de="samstag, sonnabend, sa"),
    "Sun": Terms(ru="воскресенье, вс", de="sonntag, so"),
    "Jan": Terms(ru="января, янв", de="januar, jänner, jan"),
    "Feb": Terms(ru="февраля, фев, февр", de="februar, feb"),
    "Mar": Terms(ru="марта, мар", de="märz, mär, mrz"),
    "Apr": Terms(ru="апреля, апр", de="april, apr"),
    "May": Terms(ru="мая, май", de="mai"),
    "Jun": Terms(ru="июня, июн", de="juni, jun"),
    "Jul": Terms(ru="июля, июл", de="juli, jul"),
    "Aug": Terms(ru="августа, авг", de="august, aug"),
    "Sep": Terms(ru="сентября, сен, сент", de="september, sep, sept"),
    "Oct": Terms(ru="октября, окт", de="oktober, okt"),
    "Nov": Terms(ru="ноября, ноя, нояб", de="november, nov"),
    "Dec": Terms(ru="декабря, дек", de="dezember, dez"),
    "": Terms(ru="г, года", de="den, dem"),
}
"""The words of a date. English ones, and those of the system's language, are read as they stand."""

NONE = Terms(
    en="none, no one, nobody, nothing, n/a, not applicable, none of the above, none of these, no, "
    "not attending, not coming, cannot attend, unable to attend",
    ru="нет, никто, никого, ни к кому, ничего, не требуется, не приду, не придем, не сможем",
    de="keine, keiner, keinen, kein, niemand, niemanden, nichts, nein, entfällt, keine teilnahme",
    signs="- – — -- ---",
)
ANY_TIME = Terms(
    en="any, anytime, any time, anyday, any day, any days, any date, any dates, any evening, any one, "
    "either, either one, either day, either date, either evening, both, both days, both dates, "
    "both evenings, all, all day, all days, all dates, all evening, all evenings, every day, every evening, "
    "no preference, whenever, flexible, no limit, no deadline",
    ru="любой, любое, любая, любое время, в любое время, любой день, весь день, оба, оба дня, все равно, "
    "неважно, без ограничений",
    de="egal, jederzeit, beliebig, immer, flexibel, beide, beide tage, ganztags, ganztägig, alle",
)
