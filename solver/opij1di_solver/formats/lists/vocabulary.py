"""All the words by which other people's lists are understood, in English, Russian and German.

This is data only: `judging/` weighs a heading's words against its column's values. Headings are matched
without punctuation, so "e mail" finds "E-Mail".
"""

from opij1di_solver.formats.lists.words import Words

# Who a row is.

NAME = Words(
    en="name, names, surname, forename, firstname, lastname, fullname",
    ru="имя, фио, ф и о, название, фамилия, наименование",
    de="vorname, nachname, familienname, schülername, bezeichnung",
)
WORK = Words(en="job, jobs, task, tasks", ru="работа, работы, задача, задачи", de="auftrag, aufgabe")
ID = Words(en="id")
FIRST_NAME = Words(
    en="first name, given name, christian name, forename, firstname, first", ru="имя", de="vorname"
)
MIDDLE_NAME = Words(en="middle name", ru="отчество")
LAST_NAME = Words(
    en="last name, family name, second name, surname, lastname, last",
    ru="фамилия",
    de="nachname, familienname",
)
PERSON = Words(
    en="candidate, candidates, applicant, applicants, patient, patients, student, students, pupil, pupils, "
    "participant, participants, person, persons, people, child, children, employee, employees, attendee, "
    "client, learner",
    ru="пациент*, студент*, ученик*, учащ*, участник*, ребенок, ребенка, кандидат*, сотрудник*, работник*",
    de="schüler*, kind, kindes, patientin, teilnehm*, bewerber*, kandidat*, mitarbeiter*",
)
POST = Words(en="job", ru="работа")
APPLICANT = Words(en="candidate*, applicant*", ru="кандидат*", de="bewerber*")
CHILD = Words(
    en="child, children, pupil, son, daughter", ru="ребенок, ребенка, ученик*", de="kind, kindes, schüler*"
)
RESPONDENT = Words(en="your name, your full name", ru="ваше имя, ваше фио, ваши фио", de="ihr name")
GUARDIAN = Words(
    en="parent, parents, guardian, carer, mother, father, family, families, household",
    ru="родител*, семья, мать, отец",
    de="eltern*, familie, erziehungsberechtigt*, mutter, vater",
)
LISTED_THING = Words(en="team, teams, unit, units, item, items", ru="команда", de="mannschaft")
NO_NAME = Words(
    en="job title, position, school, company, file, user, employer, department",
    ru="должность, место работы, школы, организации",
    de="schule, firma",
)
"""What a heading with "name" or "job" in it may be about, in place of the row's own name."""
DITTO = Words(en="ditto", ru="то же", de="dito", signs="\" 〃 „ -\"- -//- ''")

# What tells two people of one name apart.

EMAIL = Words(en="email, e mail, mail", ru="почт*", de="mailadresse")
BIRTH = Words(en="birth, birthday, birthdate, born, dob", ru="рождения", de="geburt*, geboren")
PHONE = Words(en="phone, telephone, mobile, tel", ru="телефон*, тел", de="telefon*, handy*")
NUMBER = Words(
    en="id, no, number, code, mrn, upn",
    ru="номер, код, снилс, полис*",
    de="nr, nummer, matrikel*, personalnummer",
)
CLASS = Words(
    en="class, form, year, grade, homeroom, house, school, age, address, department, company",
    ru="класс, курс, школа, возраст, адрес, отдел, подразделение",
    de="klasse, jahrgang*, stufe, schule, alter, adresse, abteilung",
)

SCHOOL_YEAR = Words(en="year, class, grade, form", ru="класс", de="klasse, jahrgang, stufe")
BOOKING = Words(
    en="booking, order, answer, response, appointment, room, slot, course, lesson",
    ru="заявк*, запис*, ответа, кабинет*",
    de="buchung*, anmeldung*, termin*, raum, kurs",
)
"""A number or a name under these is of the request, not of the person."""

# What a form adds to the answers.

TIMESTAMP = Words(
    en="timestamp, time stamp, completion time, last modified time, submitted, submission date, "
    "submission time, submit date, date created, created at",
    ru="отметка времени, время выполнения, время завершения, время создания, время последнего изменения, "
    "дата заполнения, время отправки",
    de="zeitstempel, fertigstellungszeit, abschlusszeit, zeitpunkt der letzten änderung, eingereicht",
)
FORM_OPENED = Words(en="start time", ru="время начала", de="startzeit")

# Times. A "perhaps" counts only over times of day, and is asked about.

DEADLINE = Words(
    en="deadline, deadlines, dead line, due, duedate, d i, di, d j, leaves by, leave by, done by, "
    "finish by, ready by",
    ru="срок, сроки, дедлайн",
    de="frist, fällig*, abgabe*, liefertermin",
)
LATEST = Words(
    en="until when, can you stay, available until, available till, available to, free until, stay until, "
    "not after, no later than, not later than, not available after, unavailable after, not available from, "
    "leave, leaves, leaving, departure, departs, latest, needed by, required by, complete by",
    ru="уйти, уехать, до скольки, до какого времени, освободить до, не позднее, не позже, уход, ухода, "
    "свободен до, доступен до, могу до, может до, завершить до, отъезд, отъезда",
    de="bis wann, bleiben, spätest*, verfügbar bis, anwesend bis, zeit bis, fertig bis, abfahrt, abreise, "
    "gehen",
)
UNTIL = Words(en="until, till, to, by", ru="до, по", de="bis")
PERHAPS_LATEST = Words(
    en="until, till, end, ends, finish, out", ru="до, конец, окончани*", de="bis, ende, endzeit"
)
ARRIVAL = Words(
    en="arrival, arrives, arrive, arriving, available from, not before", ru="приход, прибытие", de="ankunft"
)
EARLIEST = Words(
    en="from when, get here, earliest, free from, available after, not available before, "
    "not available until, unavailable until, unavailable before, no earlier than, ready from, ready at, "
    "check in, eta, can come from, busy until, away until",
    ru="прийти, придете, приехать, со скольки, с какого времени, прихода, прибытия, не раньше, не ранее, "
    "свободен с, доступен с, могу с, может с, занят до, явка, явки",
    de="ab wann, frühest*, ankunftszeit, verfügbar ab, verfügbar von, anwesend ab, zeit ab, anreise",
)
FROM = Words(en="from, after", ru="с, от", de="ab, von")
PERHAPS_EARLIEST = Words(
    en="from, start, starts, begin, in, come", ru="с, начал*", de="ab, von, beginn, startzeit, kommen"
)
AVAILABLE = Words(
    en="available, availability, free, can come, can you come, window",
    ru="удобное время, удобно, доступ*, свобод*",
    de="verfügbar*, zeitraum, zeitfenster",
)
AWAY = Words(en="away, absent, unavailable", ru="отсутствует", de="abwesend")
BUSY = Words(
    en="not available, cannot, can t, busy, unavailability, absence, not attend, not come",
    ru="отсутстви*, занят*, не может, не могу, недоступ*",
    de="abwesenheit, nicht verfügbar, verhindert, keine zeit",
)
BEFORE_AN_ARRIVAL = Words(en="from, after, at", ru="с, после, в", de="ab, nach, um")
BEFORE_A_DEADLINE = Words(en="by, until, till, before, at", ru="до, к, в", de="bis, vor, um")
BETWEEN_TIMES = Words(en="to, until, till", ru="до, по", de="bis")
O_CLOCK = Words(en="o'clock", ru="ч, часов, часа", de="uhr")

DAYS = Words(
    en="days, day, dates, date, evenings, evening, nights, night, sessions, session",
    ru="дни, день, даты, дата, дату, вечер",
    de="tag, tage, datum, abend, abende, termin, termine, wunschtag",
)
ANY_DATE = Words(en="date", ru="дата", de="datum")
AROUND_DAYS = Words(
    en="which, what, on, can, could, will, would, do, you, they, like, to, be, are, is, attend, attending, "
    "come, coming, make, suit, suits, work, works, for, prefer, preferred, preference, available, possible, "
    "free, chosen, choose, select, please, your, the, a, an, or, of, choice, best, parents, appointment, "
    "exam",
    ru="в, какой, какую, когда, какие, вы, вам, можете, сможете, прийти, удоб*, выберите",
    de="an, welche*, können, kommen, sie, passt, ihnen, möglich*, bevorzugt*",
)
"""Any other word, as in "Date of birth" or "Days overdue", makes it a heading of something else."""
AROUND_A_DAY = Words(
    en="only, evening, evenings, on", ru="только, вечером, в, во", de="nur, am, abend, abends"
)
IN_ENGLISH = {
    "Mon": Words(ru="понедельник, пн", de="montag, mo"),
    "Tue": Words(ru="вторник, вт", de="dienstag, di"),
    "Wed": Words(ru="среда, среду, ср", de="mittwoch, mi"),
    "Thu": Words(ru="четверг, чт", de="donnerstag, do"),
    "Fri": Words(ru="пятница, пятницу, пт", de="freitag, fr"),
    "Sat": Words(ru="суббота, субботу, сб", de="samstag, sonnabend, sa"),
    "Sun": Words(ru="воскресенье, вс", de="sonntag, so"),
    "Jan": Words(ru="января, янв", de="januar, jänner, jan"),
    "Feb": Words(ru="февраля, фев, февр", de="februar, feb"),
    "Mar": Words(ru="марта, мар", de="märz, mär, mrz"),
    "Apr": Words(ru="апреля, апр", de="april, apr"),
    "May": Words(ru="мая, май", de="mai"),
    "Jun": Words(ru="июня, июн", de="juni, jun"),
    "Jul": Words(ru="июля, июл", de="juli, jul"),
    "Aug": Words(ru="августа, авг", de="august, aug"),
    "Sep": Words(ru="сентября, сен, сент", de="september, sep, sept"),
    "Oct": Words(ru="октября, окт", de="oktober, okt"),
    "Nov": Words(ru="ноября, ноя, нояб", de="november, nov"),
    "Dec": Words(ru="декабря, дек", de="dezember, dez"),
    "": Words(ru="г, года", de="den, dem"),
}
"""The words of a date. English ones, and those of the system's language, are read as they stand."""
RECEIVED = Words(
    en="received, receipt, arrived, release, released, delivered, delivery, ready, available, earliest, "
    "earliest start, in",
    ru="получен, получения, поступления",
    de="eingang, eingegangen, eingangsdatum, erhalten",
)
AROUND_RECEIVED = Words(en="date, day, on, from, of", ru="дата", de="am, datum")

# Priorities.

WEIGHT = Words(en="weight, weights, priority, w i", ru="вес, приоритет", de="gewicht*, priorität, prio")
PRIORITY = Words(
    en="priority, urgency, importance",
    ru="приоритет*, срочность, важность",
    de="priorität, prio, dringlichkeit, wichtigkeit",
)
RANK = Words(en="rank, ranking", ru="ранг, очередность", de="rang, rangfolge")
TOP = Words(
    en="high*, top, first, most, urgent, best",
    ru="высш*, высок*, наивысш*, перв*, сроч*, важн*",
    de="höchst*, hoch, zuerst, wichtig*, dringend*",
)
BOTTOM = Words(en="low*, last, least", ru="низ*, наименьш*, последн*", de="niedrig*, gering*, zuletzt")
MASS = Words(en="kg, g, lb, lbs, body", ru="кг, г, тела", de="körper*")
PRIORITY_WEIGHTS = {
    1: Words(
        en="low, lowest, very low, minor",
        ru="низкий, низкая",
        de="niedrig, gering, sehr niedrig",
    ),
    2: Words(
        en="normal, medium, med, standard, routine, regular, average",
        ru="обычный, обычная, средний, средняя, нормальный, плановый, планово",
        de="mittel",
    ),
    4: Words(en="high, important, major", ru="высокий, высокая, важно", de="hoch, wichtig"),
    8: Words(
        en="urgent, critical, highest, very high, top, vip, stat, emergency, asap, rush",
        ru="срочно, срочный, срочная, критический, высший, наивысший, очень высокий, cito",
        de="dringend, kritisch, sehr hoch, eilig",
    ),
}

# Groups.

GROUP = Words(en="group", ru="группа", de="gruppe")
KIN = Words(
    en="family, sibling, siblings, household, twins, couple, car, carpool",
    ru="семья, семейная",
    de="familie, geschwister*, familiengruppe",
)
CATEGORY = Words(
    en="year, age, award, blood, tutor, form, class, grade, risk, ability, reading, ethnic, product, price",
    ru="возрастная, учебная, крови, здоровья, риска",
    de="alter*, blut*, jahrgang*",
)

# Visits. Several may be in a cell under a plural.

MACHINES = Words(
    en="visits, machines, stations, teachers",
    ru="станции, учителя, станки, учителям, учителями, учителей",
    de="lehrkräfte*, stationen, maschinen, lehrerinnen, lehrpersonen",
)
MACHINE = Words(
    en="visit, machine, station, teacher, examiner",
    ru="станция, учитель, станок, учителю, учителем",
    de="lehrkraft, lehrer, lehrerin, lehrern, lehrperson, lehrername, maschine, prüfer",
)
PLACE_OR_THING = Words(
    en="visit*, machine*, station*, subject*, test*, exam, exams, procedure*, service*, workshop*, "
    "operation*",
    ru="станци*, станк*, станок, предмет*, процедур*, исследовани*, анализ*",
    de="station*, maschine*, fach, fächer, untersuchung*",
)
"""Machines that are no people, and so are never called "Smith, Ann"."""
TOPICS = Words(en="requests, subjects")
TOPIC = Words(en="request, subject")
"""What a visit is about. Beside a column of machines, it is a note."""
PERHAPS_VISITS = Words(
    en="see, meet, tests, test, exams, examinations, procedure*, services, doctor, doctors, specialist*, "
    "interviewer*, examiners, tutors, staff, workshops, appointments, meetings, operations, companies",
    ru="преподавател*, врач*, специалист*, предмет*, кабинет*, исследовани*, обследовани*, процедур*, "
    "анализ*, операции, встретиться, к кому",
    de="fach, fächer, untersuchung*, arzt, ärzte, sprechen, gespräch*",
)
CHOICE = Words(
    en="choice, choices, option, preference, pick, wish, appointment, meeting",
    ru="выбор, вариант, пожелание, встреча",
    de="wahl, wunsch, erstwunsch, zweitwunsch, drittwunsch, erstwahl, zweitwahl, drittwahl",
)
ORDINAL = Words(
    en="first, second, third, fourth, fifth, sixth, st, nd, rd, th",
    ru="перв*, втор*, трет*, четверт*, пят*, й",
    de="erst*, zweit*, dritt*, viert*, fünft*",
)
OWN_TEACHER = Words(
    en="class teacher, form teacher, homeroom teacher, head teacher, current teacher, last visit, "
    "previous visit, referring doctor, family doctor",
    ru="классный руководитель, лечащий врач",
    de="klassenlehr*, hausarzt",
)
ABOUT_VISITS = Words(
    en="comment, comments, note, notes, special, dietary, reason, feedback, points, how many, number of, "
    "visit count, teacher count, not need, not want, not wish, don t",
    ru="комментари*, примечани*, количество, сколько",
    de="anzahl, bemerkung*, kommentar*, wie viele",
)
"""With these, a heading that speaks of visits does not list them."""
DETAIL = Words(
    en="room, id, code, time, date, first name", ru="кабинет, время, дата", de="raum, kürzel, zeit, vorname"
)
"""As in "Teacher's room", which yields to a column of the teachers themselves."""
PACKAGE = Words(
    en="package, programme, program, bundle, panel, check up, checkup",
    ru="пакет, программа, комплекс, вид осмотра",
    de="paket, programm, untersuchungspaket",
)
NO_MACHINE = Words(
    en="paid, consent, agree, confirm, confirmed, signed, attending, interpreter, wheelchair, fasting, "
    "newsletter, remarks, total, sum",
    ru="оплачено, оплата, согласие, согласен, подтвержд*, переводчик, натощак, итого, всего",
    de="bezahlt, einwilligung, einverstanden, datenschutz*, bestätigt, dolmetscher, nüchtern, summe, gesamt",
)
"""Questions that are answered with a tick, and are no visit."""
SPECIMEN = Words(en="blood, glucose, sugar, lipids", ru="кровь, глюкоза, сахар", de="blut*, glukose")
"""With these it is a visit after all, as "Fasting glucose" is."""
SCHOOL_SUBJECT = Words(
    en="maths, math, mathematics, english, science, physics, chemistry, biology, history, geography, music, "
    "drama, pe, spanish, computing",
    ru="математика, алгебра, физика, химия, биология, история, география, музыка, литература, информатика",
    de="mathe, mathematik, deutsch, englisch, physik, chemie, biologie, geschichte, musik, kunst, sport",
)
"""Hardly anybody is called so. They show that "Maths, Art" is a list, and no surname and forename."""
MINUTES = Words(en="min, mins, minutes", ru="мин, минут, минуты, минута", de="minuten")
OR = Words(en="or", ru="или", de="oder")
AND = Words(en="and", ru="и", de="und", signs="& + /")
TITLE = Words(en="mr, mrs, ms, miss, dr, prof, jr, sr, phd", de="herr, frau")

# Answers.

YES = Words(
    en="yes, y, true, yes please, checked, selected, ok, required, would like to meet, requested",
    ru="да, истина, нужно",
    de="ja, j, wahr, ja bitte",
    signs="1 + v",
)
NO = Words(
    en="no, n, false, no thanks, no thank you, unchecked, not needed, not required",
    ru="нет, ложь, не нужно",
    de="nein, falsch, nein danke",
    signs="0 − ☐ □",
)
CHECK_MARK = Words(signs="✓ ✔ ☑ ✅ √")
DOT = Words(signs="● • ■ ◉")
CIRCLE = Words(signs="○ ◯ 〇 ⭕ ◎")
CROSS = Words(signs="× ✗ ✘ ✕ ✖ ❌ ☒")
LETTER_X = Words(en="x", ru="х")
NONE = Words(
    en="none, no one, nobody, nothing, n/a, not applicable, none of the above, none of these, no, "
    "not attending, not coming, cannot attend, unable to attend",
    ru="нет, никто, никого, ни к кому, ничего, не требуется, не приду, не придем, не сможем",
    de="keine, keiner, keinen, kein, niemand, niemanden, nichts, nein, entfällt, keine teilnahme",
    signs="- – — -- ---",
)
CANCELLED = Words(
    en="cancelled, canceled, withdrawn, declined, not attending, not coming",
    ru="отменен, отменена, отменено, отмена, отказ, не придет",
    de="abgesagt, storniert, abgemeldet",
)
ATTENDING = Words(
    en="attending, will you attend, will you come, are you coming",
    ru="вы придете, будете присутствовать",
    de="teilnahme, nehmen sie teil",
)
ALL = Words(
    en="all, everyone, everybody, everything, all of them, all of the above, all teachers, all stations, "
    "all subjects, all machines",
    ru="все, всех, ко всем, со всеми, все учителя",
    de="alle, alles, allen, alle lehrkräfte",
)
ANY_TIME = Words(
    en="any, anytime, any time, anyday, any day, any days, any date, any dates, any evening, any one, "
    "either, either one, either day, either date, either evening, both, both days, both dates, "
    "both evenings, all, all day, all days, all dates, all evening, all evenings, every day, every evening, "
    "no preference, whenever, flexible, no limit, no deadline",
    ru="любой, любое, любая, любое время, в любое время, любой день, весь день, оба, оба дня, все равно, "
    "неважно, без ограничений",
    de="egal, jederzeit, beliebig, immer, flexibel, beide, beide tage, ganztags, ganztägig, alle",
)
SIGNING = Words(
    en="signed, signature, approved by, prepared by, checked by",
    ru="подпись, утверждаю, согласовано, исполнитель, составил*, проверил*, ответственн*, м п, директор, "
    "декан, заведующ*, зав, главный врач, руководитель, начальник, председатель, секретарь",
    de="unterschrift, gezeichnet, gez, erstellt von",
)
"""In the lines under a list that say who answers for it."""
COUNT = Words(en="count")
"""A total that is as good a name for a task."""
TOTAL = Words(
    en="total, totals, sum, subtotal, grand total, count",
    ru="итого, всего, итог, сумма",
    de="summe, gesamt, insgesamt, gesamtsumme, zwischensumme, anzahl",
)
