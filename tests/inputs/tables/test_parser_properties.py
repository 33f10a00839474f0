"""Seeded property tests: what is written is read back or refused, and nothing ends in a traceback."""

import csv
import datetime as dt
import io

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from depmlib._inputs.columns.cells import Fault
from depmlib._inputs.columns.schema import TABLES
from depmlib._inputs.columns.zones import fixed_offset
from depmlib._inputs.tables import dates, numbers
from depmlib._inputs.tables.stages import stage_name
from depmlib._shared.errors import InputError

# Each example writes over the files of the one before.
seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=120, suppress_health_check=list(HealthCheck)
)
days = st.dates(dt.date(1951, 1, 1), dt.date(2049, 12, 31))


@seeded
@given(
    st.lists(st.tuples(st.integers(-(10**9), 10**9), st.integers(0, 4)), min_size=1, max_size=5),
    st.sampled_from(numbers.MARKS),
    st.sampled_from(["", "other mark", " "]),
)
def test_numbers_are_read_back_or_refused(drawn, mark, grouping):
    values = [whole / 10**places for whole, places in drawn]
    decimal, other = (".", ",") if mark == "point" else (",", ".")
    marks = str.maketrans({".": decimal, ",": other if grouping == "other mark" else grouping})
    cells = [f"{whole / 10**places:,.{places}f}".translate(marks) for whole, places in drawn]
    column = [numbers.readings(cell) for cell in cells]
    assert numbers.settle(cells, column, mark, False, "fish") == values
    unaided = numbers.settle(cells, column, numbers.shown_mark(column), False, "fish")
    for got, value in zip(unaided, values, strict=True):
        assert got == value or (isinstance(got, Fault) and "tables.fish.decimal" in got.remedy)


@seeded
@given(
    st.lists(days, min_size=1, max_size=4),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%Y-%m-%d", "%d.%m.%y", "%m-%d-%y", "%y/%m/%d", "%Y%m%d"]),
)
def test_the_true_order_of_dates_is_never_ruled_out(written, spelling):
    stamps = [dates.parse_stamp(day.strftime(spelling)) for day in written]
    orders = dates.possible_orders(stamps, None)
    assert written in [[stamp.dates[order] for stamp in stamps] for order in orders]


@seeded
@given(st.integers(0, 23), st.integers(0, 59))
def test_clock_times_are_read_back(hour, minute):
    twelve = f"{(hour - 1) % 12 + 1}:{minute:02} {'AP'[hour // 12]}M"
    for text in (f"{hour}:{minute:02}", f"{hour:02}{minute:02}", f"{hour}h{minute:02}", twelve):
        assert dates.parse_clock(text).seconds == hour * 3600 + minute * 60
    assert dates.parse_clock(str(hour * 100 + minute)).seconds == hour * 3600 + minute * 60


@seeded
@given(st.integers(0, 14), st.sampled_from([0, 30, 45]), st.sampled_from("+-"), st.sampled_from(["", "UTC"]))
def test_offsets_agree_with_the_standard_library(hours, minutes, sign, prefix):
    text = f"{sign}{hours:02}:{minutes:02}"
    assert fixed_offset(prefix + text) == dt.datetime.fromisoformat(f"2021-01-01T00:00{text}").utcoffset()


@seeded
@given(st.integers(1, 29), st.sampled_from(["", "Mac", "stage ", "Estadio_"]))
def test_stages_are_read_back(stage, prefix):
    roman = "I" * stage
    for long, short in (("I" * 10, "X"), ("I" * 9, "IX"), ("I" * 5, "V"), ("IIII", "IV")):
        roman = roman.replace(long, short)
    assert stage_name(f"{prefix}{stage}").number == stage_name(prefix + roman).number == stage


@seeded
@given(
    st.lists(st.text("ab07.ñ€,;\t\"'=", max_size=6).map(lambda text: f"x{text}y"), min_size=1, max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_names_survive_any_dialect(folder, names, delimiter, line_end, encoding):
    out = io.StringIO()
    rows = [("trawl", "weight_g"), *((name, 12) for name in names)]
    csv.writer(out, delimiter=delimiter, lineterminator=line_end).writerows(rows)
    assert folder.frame("fish", out.getvalue().encode(encoding))["trawl"].tolist() == names


cell = st.one_of(
    st.sampled_from(["", "1", "0", "12.5", "1,234", "F", "IV", "2021", "2130", "2021-02-13", "1/2/21 9:30Z"]),
    st.text('0123456789.,:-+/ eEhTZ%²٣"', max_size=12),
    st.text(max_size=4),
)


@settings(seeded, max_examples=300)
@given(st.data(), st.sampled_from(list(TABLES)), st.sampled_from(["error", "drop"]), st.booleans())
def test_any_table_is_read_or_refused(folder, data, table, invalid_rows, utc):
    header = data.draw(st.lists(st.sampled_from(TABLES[table].columns), min_size=1, unique=True))
    rows = data.draw(st.lists(st.lists(cell, min_size=len(header), max_size=len(header)), max_size=3))
    text = "\n".join(map(";".join, [header, *rows]))
    source = {"invalid_rows": invalid_rows, "time_zone": "America/Santiago", "utc": utc}
    try:
        tables = folder.table(table, text, need=" ".join(header), **source)
    except InputError as error:
        assert error.problems and all(problem.remedy for problem in error.problems)
    else:
        dropped = [row for entry in tables.left_out for row in entry.rows]
        assert len(set(dropped) | set(tables.frames[table]["row"])) == len(dropped) + len(
            tables.frames[table]
        )
