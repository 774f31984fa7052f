"""The words by which other people's lists are understood, in English, Russian and German.

This is data only. A column is judged by its values, and these words break the ties. Headings are matched
without punctuation, so "e mail" finds "E-Mail". The words within a time are in `time/time_words.py`.
"""

from opij1di_solver.text.terms import Terms
from opij1di_solver.time import time_words

NEGATION = Terms(
    en="not, never, cannot, can t, don t, won t, avoid, except, exclude*, conflict*",
    ru="не, нельзя, кроме, исключ*",
    de="nicht, kein*, ausser, befangen*",
)
"""With one of these, a heading never means what its other words say. "No" may be short for a number."""

# Who a row is.

NAME = Terms(
    en="name, names, surname, forename, firstname, lastname, fullname",
    ru="имя, фио, ф и о, название, фамилия, наименование",
    de="vorname, nachname, familienname, schülername, bezeichnung",
)
WORK = Terms(en="job, jobs, task, tasks", ru="работа, работы, задача, задачи", de="auftrag, aufgabe")
ID = Terms(en="id")
FIRST_NAME = Terms(
    en="first name, given name, christian name, forename, firstname, first", ru="имя", de="vorname"
)
MIDDLE_NAME = Terms(en="middle name", ru="отчество")
LAST_NAME = Terms(
    en="last name, family name, second name, surname, lastname, last",
    ru="фамилия",
    de="nachname, familienname",
)
PERSON = Terms(
    en="candidate, candidates, applicant, applicants, patient, patients, student, students, pupil, pupils, "
    "participant, participants, person, persons, people, child, children, employee, employees, attendee, "
    "client, learner",
    ru="пациент*, студент*, ученик*, учащ*, участник*, ребенок, ребенка, кандидат*, сотрудник*, работник*",
    de="schüler*, kind, kindes, patientin, teilnehm*, bewerber*, kandidat*, mitarbeiter*",
)
POST = Terms(en="job", ru="работа")
APPLICANT = Terms(en="candidate*, applicant*", ru="кандидат*", de="bewerber*")
CHILD = Terms(
    en="child, children, pupil, son, daughter", ru="ребенок, ребенка, ученик*", de="kind, kindes, schüler*"
)
RESPONDENT = Terms(en="your name, your full name", ru="ваше имя, ваше фио, ваши фио", de="ihr name")
GUARDIAN = Terms(
    en="parent, parents, guardian, carer, mother, father, family, families, household",
    ru="родител*, семья, мать, отец",
    de="eltern*, familie, erziehungsberechtigt*, mutter, vater",
)
LISTED_THING = Terms(en="team, teams, unit, units, item, items", ru="команда", de="mannschaft")
NO_NAME = Terms(
    en="job title, position, school, company, file, user, employer, department",
    ru="должность, место работы, школы, организации",
    de="schule, firma",
)
"""What a heading with "name" or "job" in it may be about, in place of the row's own name."""
DITTO = Terms(en="ditto", ru="то же", de="dito", signs="\" 〃 „ -\"- -//- ''")

# What tells two people of one name apart.

EMAIL = Terms(en="email, e mail, mail", ru="почт*", de="mailadresse")
BIRTH = Terms(en="birth, birthday, birthdate, born, dob", ru="рождения", de="geburt*, geboren")
PHONE = Terms(en="phone, telephone, mobile, tel", ru="телефон*, тел", de="telefon*, handy*")
NUMBER = Terms(
    en="id, no, number, code, mrn, upn",
    ru="номер, код, снилс, полис*",
    de="nr, nummer, matrikel*, personalnummer",
)
CLASS = Terms(
    en="class, form, year, grade, homeroom, house, school, age, address, department, company",
    ru="класс, курс, школа, возраст, адрес, отдел, подразделение",
    de="klasse, jahrgang*, stufe, schule, alter, adresse, abteilung",
)

SCHOOL_YEAR = Terms(en="year, class, grade, form", ru="класс", de="klasse, jahrgang, stufe")
BOOKING = Terms(
    en="booking, order, answer, response, appointment, room, slot, course, lesson",
    ru="заявк*, запис*, ответа, кабинет*",
    de="buchung*, anmeldung*, termin*, raum, kurs",
)
"""A number or a name under these is of the request, not of the person."""

# What a form adds to the answers.

TIMESTAMP = Terms(
    en="timestamp, time stamp, completion time, last modified time, submitted, submission date, "
    "submission time, submit date, date created, created at",
    ru="отметка времени, время выполнения, время завершения, время создания, время последнего изменения, "
    "дата заполнения, время отправки",
    de="zeitstempel, fertigstellungszeit, abschlusszeit, zeitpunkt der letzten änderung, eingereicht",
)
AFTERNOON = Terms(en="pm, p m", ru="пп", de="nachm")
MORNING = Terms(en="am, a m", ru="дп", de="vorm")
"""The halves of the day in a timestamp."""
FORM_OPENED = Terms(en="start time", ru="время начала", de="startzeit")

# Times. A "perhaps" counts only over times of day, and is asked about.

DEADLINE = Terms(
    en="deadline, deadlines, dead line, due, duedate, d i, di, d j, leaves by, leave by, done by, "
    "finish by, ready by",
    ru="срок, сроки, дедлайн",
    de="frist, fällig*, abgabe*, liefertermin",
)
LATEST = Terms(
    en="until when, can you stay, available until, available till, available to, free until, stay until, "
    "not after, no later than, not later than, not available after, unavailable after, not available from, "
    "leave, leaves, leaving, departure, departs, latest, needed by, required by, complete by",
    ru="уйти, уехать, до скольки, до какого времени, освободить до, не позднее, не позже, уход, ухода, "
    "свободен до, доступен до, могу до, может до, завершить до, отъезд, отъезда",
    de="bis wann, bleiben, spätest*, verfügbar bis, anwesend bis, zeit bis, fertig bis, abfahrt, abreise, "
    "gehen",
)
UNTIL = Terms(en="until, till, to, by", ru="до, по", de="bis")
PERHAPS_LATEST = Terms(
    en="until, till, end, ends, finish, out", ru="до, конец, окончани*", de="bis, ende, endzeit"
)
ARRIVAL = Terms(
    en="arrival, arrives, arrive, arriving, available from, not before", ru="приход, прибытие", de="ankunft"
)
EARLIEST = Terms(
    en="from when, get here, earliest, free from, available after, not available before, "
    "not available until, unavailable until, unavailable before, no earlier than, ready from, ready at, "
    "check in, eta, can come from, busy until, away until",
    ru="прийти, придете, приехать, со скольки, с какого времени, прихода, прибытия, не раньше, не ранее, "
    "свободен с, доступен с, могу с, может с, занят до, явка, явки",
    de="ab wann, frühest*, ankunftszeit, verfügbar ab, verfügbar von, anwesend ab, zeit ab, anreise",
)
FROM = Terms(en="from, after", ru="с, от", de="ab, von")
PERHAPS_EARLIEST = Terms(
    en="from, start, starts, begin, in, come", ru="с, начал*", de="ab, von, beginn, startzeit, kommen"
)
AVAILABLE = Terms(
    en="available, availability, free, can come, can you come, window",
    ru="удобное время, удобно, доступ*, свобод*",
    de="verfügbar*, zeitraum, zeitfenster",
)
AWAY = Terms(en="away, absent, unavailable", ru="отсутствует", de="abwesend")
BUSY = Terms(
    en="not available, cannot, can t, busy, unavailability, absence, not attend, not come",
    ru="отсутстви*, занят*, не может, не могу, недоступ*",
    de="abwesenheit, nicht verfügbar, verhindert, keine zeit",
)
SHIFT = Terms(en="shift, shifts, am pm, am or pm", ru="смена", de="schicht")
"""Under these, any word is a time: "Late", "B" or "PM"."""

HALF_DAYS = {
    "until 12:00": Terms(en="morning, mornings", ru="утро, утром", de="vormittag*, morgens"),
    "from 12:00": Terms(en="afternoon, afternoons", ru="днем, после обеда", de="nachmittag*"),
}

DAYS = Terms(
    en="days, day, dates, date, evenings, evening, nights, night, sessions, session",
    ru="дни, день, даты, дата, дату, вечер",
    de="tag, tage, datum, abend, abende, termin, termine, wunschtag",
)
ANY_DATE = Terms(en="date", ru="дата", de="datum")
AROUND_DAYS = Terms(
    en="which, what, on, can, could, will, would, do, you, they, like, to, be, are, is, attend, attending, "
    "come, coming, make, suit, suits, work, works, for, prefer, preferred, preference, available, possible, "
    "free, chosen, choose, select, please, your, the, a, an, or, of, choice, best, parents, appointment, "
    "exam",
    ru="в, какой, какую, когда, какие, вы, вам, можете, сможете, прийти, удоб*, выберите",
    de="an, welche*, können, kommen, sie, passt, ihnen, möglich*, bevorzugt*",
)
"""Any other word, as in "Date of birth" or "Days overdue", makes it a heading of something else."""
RECEIVED = Terms(
    en="received, receipt, arrived, release, released, delivered, delivery, ready, available, earliest, "
    "earliest start, in",
    ru="получен, получения, поступления",
    de="eingang, eingegangen, eingangsdatum, erhalten",
)
AROUND_RECEIVED = Terms(en="date, day, on, from, of", ru="дата", de="am, datum")

# Priorities.

WEIGHT = Terms(en="weight, weights, priority, w i", ru="вес, приоритет", de="gewicht*, priorität, prio")
PRIORITY = Terms(
    en="priority, urgency, importance",
    ru="приоритет*, срочность, важность",
    de="priorität, prio, dringlichkeit, wichtigkeit",
)
RANK = Terms(en="rank, ranking", ru="ранг, очередность", de="rang, rangfolge")
TOP = Terms(
    en="high*, top, first, most, urgent, best",
    ru="высш*, высок*, наивысш*, перв*, сроч*, важн*",
    de="höchst*, hoch, zuerst, wichtig*, dringend*",
)
BOTTOM = Terms(en="low*, last, least", ru="низ*, наименьш*, последн*", de="niedrig*, gering*, zuletzt")
MASS = Terms(en="kg, g, lb, lbs, body", ru="кг, г, тела", de="körper*")
PRIORITY_WEIGHTS = {
    1: Terms(
        en="low, lowest, very low, minor",
        ru="низкий, низкая",
        de="niedrig, gering, sehr niedrig",
    ),
    2: Terms(
        en="normal, medium, med, standard, routine, regular, average",
        ru="обычный, обычная, средний, средняя, нормальный, плановый, планово",
        de="mittel",
    ),
    4: Terms(en="high, important, major", ru="высокий, высокая, важно", de="hoch, wichtig"),
    8: Terms(
        en="urgent, critical, highest, very high, top, vip, stat, emergency, asap, rush",
        ru="срочно, срочный, срочная, критический, высший, наивысший, очень высокий, cito",
        de="dringend, kritisch, sehr hoch, eilig",
    ),
}

# Groups.

GROUP = Terms(en="group", ru="группа", de="gruppe")
KIN = Terms(
    en="family, sibling, siblings, household, twins, couple, car, carpool",
    ru="семья, семейная",
    de="familie, geschwister*, familiengruppe",
)
CATEGORY = Terms(
    en="year, age, award, blood, tutor, form, class, grade, risk, ability, reading, ethnic, product, price",
    ru="возрастная, учебная, крови, здоровья, риска",
    de="alter*, blut*, jahrgang*",
)

# Visits. Several may be in a cell under a plural.

MACHINES = Terms(
    en="visits, machines, stations, teachers",
    ru="станции, учителя, станки, учителям, учителями, учителей",
    de="lehrkräfte*, stationen, maschinen, lehrerinnen, lehrpersonen",
)
MACHINE = Terms(
    en="visit, machine, station, teacher, examiner",
    ru="станция, учитель, станок, учителю, учителем",
    de="lehrkraft, lehrer, lehrerin, lehrern, lehrperson, lehrername, maschine, prüfer",
)
PLACE_OR_THING = Terms(
    en="visit*, machine*, station*, subject*, test*, exam, exams, procedure*, service*, workshop*, "
    "operation*",
    ru="станци*, станк*, станок, предмет*, процедур*, исследовани*, анализ*",
    de="station*, maschine*, fach, fächer, untersuchung*",
)
"""Machines that are no people, and so are never called "Smith, Ann"."""
TOPICS = Terms(en="requests, subjects")
TOPIC = Terms(en="request, subject")
"""What a visit is about. Beside a column of machines, it is a note."""
PERHAPS_VISITS = Terms(
    en="see, meet, tests, test, exams, examinations, procedure*, services, doctor, doctors, specialist*, "
    "interviewer*, examiners, tutors, staff, workshops, appointments, meetings, operations, companies",
    ru="преподавател*, врач*, специалист*, предмет*, кабинет*, исследовани*, обследовани*, процедур*, "
    "анализ*, операции, встретиться, к кому",
    de="fach, fächer, untersuchung*, arzt, ärzte, sprechen, gespräch*",
)
CHOICE = Terms(
    en="choice, choices, option, preference, pref, pick, wish, appointment, meeting",
    ru="выбор, вариант, пожелание, встреча",
    de="wahl, wunsch, erstwunsch, zweitwunsch, drittwunsch, erstwahl, zweitwahl, drittwahl",
)
ORDINAL_ENDING = Terms(en="st, nd, rd, th", ru="й")
ORDINALS = (
    Terms(en="first", ru="перв*", de="erst*"),
    Terms(en="second", ru="втор*", de="zweit*"),
    Terms(en="third", ru="трет*", de="dritt*"),
    Terms(en="fourth", ru="четверт*", de="viert*"),
    Terms(en="fifth", ru="пят*", de="fünft*"),
    Terms(en="sixth", ru="шест*", de="sechst*"),
)
OWN_TEACHER = Terms(
    en="class teacher, form teacher, homeroom teacher, head teacher, current teacher, last visit, "
    "previous visit, referring doctor, family doctor",
    ru="классный руководитель, лечащий врач",
    de="klassenlehr*, hausarzt",
)
ABOUT_VISITS = Terms(
    en="comment, comments, note, notes, remark, remarks, special, dietary, reason, feedback, "
    "points, how many, number of, "
    "visit count, teacher count",
    ru="комментари*, примечани*, количество, сколько",
    de="anzahl, bemerkung*, kommentar*, wie viele",
)
"""With these, a heading that speaks of visits does not list them."""
DETAIL = Terms(
    en="room, id, code, time, date, first name", ru="кабинет, время, дата", de="raum, kürzel, zeit, vorname"
)
"""As in "Teacher's room", which yields to a column of the teachers themselves."""
PACKAGE = Terms(
    en="package, programme, program, bundle, panel, check up, checkup",
    ru="пакет, программа, комплекс, вид осмотра",
    de="paket, programm, untersuchungspaket",
)
NO_MACHINE = Terms(
    en="paid, consent, agree, confirm, confirmed, signed, attending, interpreter, wheelchair, fasting, "
    "newsletter, remarks, total, sum",
    ru="оплачено, оплата, согласие, согласен, подтвержд*, переводчик, натощак, итого, всего",
    de="bezahlt, einwilligung, einverstanden, datenschutz*, bestätigt, dolmetscher, nüchtern, summe, gesamt",
)
"""Questions that are answered with a tick, and are no visit."""
SPECIMEN = Terms(en="blood, glucose, sugar, lipids", ru="кровь, глюкоза, сахар", de="blut*, glukose")
"""With these it is a visit after all, as "Fasting glucose" is."""
REGISTRATION = Terms(
    en="registration, check in, checkin, sign in", ru="регистрация, регистратура", de="anmeldung"
)
"""The machine at which a day begins."""
SCHOOL_SUBJECT = Terms(
    en="maths, math, mathematics, english, science, physics, chemistry, biology, history, geography, music, "
    "drama, pe, spanish, computing",
    ru="математика, алгебра, физика, химия, биология, история, география, музыка, литература, информатика",
    de="mathe, mathematik, deutsch, englisch, physik, chemie, biologie, geschichte, musik, kunst, sport",
)
"""Hardly anybody is called so. They show that "Maths, Art" is a list, and no surname and forename."""
AND = time_words.AND
MINUTES = time_words.MINUTES
TITLE = Terms(en="mr, mrs, ms, miss, dr, prof, jr, sr, phd", de="herr, frau")

# Answers.

YES = Terms(
    en="yes, y, true, yes please, checked, selected, ok, required, would like to meet, requested",
    ru="да, истина, нужно",
    de="ja, j, wahr, ja bitte",
    signs="1 + v",
)
NO = Terms(
    en="no, n, false, no thanks, no thank you, unchecked, not needed, not required",
    ru="нет, ложь, не нужно",
    de="nein, falsch, nein danke",
    signs="0 − ☐ □",
)
IS_FREE = Terms(
    en="free, available, preferred", ru="свободен, свободна, свободно, могу", de="frei, verfügbar"
)
IS_BUSY = Terms(
    en="busy, unavailable, not available, closed, conflict, maybe",
    ru="занят, занята, занято, не могу",
    de="belegt, besetzt",
)
"""Whoever says "maybe" may not come, so nothing is booked then."""
CHECK_MARK = Terms(signs="✓ ✔ ☑ ✅ √")
DOT = Terms(signs="● • ■ ◉")
CIRCLE = Terms(signs="○ ◯ 〇 ⭕ ◎")
CROSS = Terms(signs="× ✗ ✘ ✕ ✖ ❌ ☒")
LETTER_X = Terms(en="x", ru="х")
NONE = time_words.NONE
ANY_TIME = time_words.ANY_TIME
CANCELLED = Terms(
    en="cancelled, canceled, withdrawn, declined, not attending, not coming, on leave, left the company",
    ru="отменен, отменена, отменено, отмена, отказ, не придет, в отпуске, уволен, уволена",
    de="abgesagt, storniert, abgemeldet",
)
ATTENDING = Terms(
    en="attending, will you attend, will you come, are you coming",
    ru="вы придете, будете присутствовать",
    de="teilnahme, nehmen sie teil",
)
ANY = Terms(en="any", ru="люб*", de="beliebige*")
OF = Terms(en="of, from", ru="из", de="von, aus")
COUNTS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "два": 2, "три": 3, "zwei": 2, "drei": 3}
"""As in "any 3 of" and "any three of"."""
ALL = Terms(
    en="all, everyone, everybody, everything, all of them, all of the above, all teachers, all stations, "
    "all subjects, all machines",
    ru="все, всех, ко всем, со всеми, все учителя",
    de="alle, alles, allen, alle lehrkräfte",
)
SIGNING = Terms(
    en="signed, signature, approved by, prepared by, checked by",
    ru="подпись, утверждаю, согласовано, исполнитель, составил*, проверил*, ответственн*, м п, директор, "
    "декан, заведующ*, зав, главный врач, руководитель, начальник, председатель, секретарь",
    de="unterschrift, gezeichnet, gez, erstellt von",
)
"""In the lines under a list that say who answers for it."""
COUNT = Terms(en="count")
"""A total that is as good a name for a task."""
TOTAL = Terms(
    en="total, totals, sum, subtotal, grand total, count",
    ru="итого, всего, итог, сумма",
    de="summe, gesamt, insgesamt, gesamtsumme, zwischensumme, anzahl",
)
