"""Text that is not UTF-8. The names are made up."""

import pytest

from opij1di_solver import InputError, InputWarning
from opij1di_solver.formats.sheets.decoding import decode
from opij1di_solver.formats.source import Source
from support.instances import pairs

RUSSIAN = "Иванов Пётр,Смирнова Анна,Кузнецов Олег,Попова Мария"
WESTERN = "Zoë Müller,François Lefèvre,José Muñoz,Søren Åberg"
LISTS = [
    ("windows-1252", WESTERN),
    ("windows-1252", "Þóra Guðmundsdóttir,Sigríður,João Gonçalves,Niccolò,O’Brien – 5 €"),
    ("windows-1251", RUSSIAN),
    ("windows-1251", "Олексій Ґудзь,Їжак Євген,ИВАНОВ И.И.,Кабинет №5"),
    ("koi8-r", RUSSIAN),
    ("cp866", RUSSIAN),
    ("mac-cyrillic", RUSSIAN),
    ("mac-roman", WESTERN),
    ("mac-roman", "Jürgen Köhler,René Bär"),
    ("windows-1250", "Łukasz Wiśniewski,Małgorzata Dąbrowska,Paweł Zając"),
    ("windows-1250", "Jiří Dvořák,Tomáš Černý,Kateřina Němcová"),
    ("windows-1250", "Ivan Kovačić,Ana Marić,Đuro Babić"),
    ("windows-1250", "Erdős Pál,Szűcs Gergő,Kovács Éva"),
    ("windows-1252", "Sigurður,Guðný Ósk,Jomfruøerne,Simões Sá"),
    ("windows-1253", "Γιώργος Παπαδόπουλος,Μαρία Νικολάου,Ελένη Δημητρίου"),
    ("windows-1254", "Ayşe Yılmaz,Mehmet Şahin,İbrahim Doğan,Gül Çelik"),
    ("windows-1255", "דוד כהן,שרה לוי,יוסף מזרחי,מרים פרץ"),
    ("windows-1256", "محمد أحمد,فاطمة علي,خالد حسن,ليلى إبراهيم"),
    ("cp932", "山田 太郎,佐藤 花子,すずき イチロー,高橋 健"),
    ("gbk", "王伟,李娜,张敏,刘洋,陈静"),
    ("big5", "陳志明,林淑芬,黃建宏,張雅婷"),
    ("cp949", "김민준,이서연,박지훈,최수빈"),
]


def listed(names):
    return "name,deadline\n" + "".join(f"{name},4\n" for name in names)


@pytest.mark.parametrize("repeats", [1, 40])
@pytest.mark.parametrize(("encoding", "names"), LISTS)
def test_an_encoding_is_guessed_and_named(encoding, names, repeats):
    text = listed(names.split(",") * repeats)
    notes = []
    assert decode(text.encode(encoding), None, notes) == text
    assert f"read as {encoding};" in notes[0]


@pytest.mark.parametrize(
    "name",
    ["Zoë", "Michèle", "Ève", "Bjørn", "Ægir", "Peña", "WEIß", "Nº 5", "20 °C", "£5", "Åsa", "Šimon", "5 µl"],
)
def test_one_western_name_stays_western(name):
    assert decode(listed([name]).encode("windows-1252"), None, []) == listed([name])


def test_a_guess_is_a_warning(read):
    with pytest.warns(InputWarning, match="read as cp932"):
        assert pairs(read(listed(["山田 花子"]).encode("cp932"))) == [("山田 花子", 4)]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_with_no_mark_and_few_digits(encoding):
    text = "Константинопольский\nПреображенская\n"
    assert decode(text.encode(encoding), None, []) == text


def test_a_stray_byte_in_utf8_is_refused_by_line(tmp_path):
    path = tmp_path / "list.csv"
    path.write_bytes(listed(["Смирнова"]).encode() + b"Zo\xeb,5\n")
    with pytest.raises(InputError, match="line 3 is not utf-8"):
        Source.open(path)
