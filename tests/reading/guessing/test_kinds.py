"""Small generated files of the kinds that were met in other people's, read as the commands read them."""

import random
import struct

import openpyxl
import pytest

from engine.errors import FractileError
from engine.progress import silent
from engine.project.many import batch_samples, batch_selection
from engine.reading import open_table, open_workbook, read_pasted, suggest
from engine.reading.source import TableSource
from tests.exports.reading import answer_to, records_from
from tests.inventory.histories import day
from tests.reading.helpers import described

NAMES = {
    "cp1254": [
        "Çelik cıvata",
        "Paslanmaz somun",
        "Yağ filtresi",
        "Dişli çark",
        "İnce kağıt",
        "Bağlantı elemanı",
    ],
    "cp932": ["六角ボルト", "ステンレスナット", "オイルフィルター", "歯車", "コピー用紙", "接続部品"],
    "gbk": ["六角螺栓", "不锈钢螺母", "机油滤清器", "齿轮", "打印纸", "连接部件"],
}
DECLARED = {"cp1254": "windows-1254", "cp932": "Shift_JIS", "gbk": "gb2312"}


def written(path, rows, encoding="utf-8"):
    path.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding=encoding)
    return path


def sales(days, items=("A", "B")):
    return [["Date", "Item", "Qty"], *([day(n), item, 1 + n * n % 7] for n in days for item in items)]


def total(days):
    return sum(1 + n * n % 7 for n in days)


def labels(path):
    return set(open_table(TableSource(workbook=open_workbook(path))).labels(0).names)


@pytest.mark.parametrize("encoding", NAMES)
def test_a_code_page_is_found_whether_or_not_it_is_declared(encoding, tmp_path):
    rows = [["Name", "Qty"], *([name, n] for n, name in enumerate(NAMES[encoding]))]
    cells = "".join(f"<tr><td>{name}</td><td>{n}</td></tr>" for name, n in rows)
    page = tmp_path / "page.xls"
    page.write_text(f'<html><meta charset="{DECLARED[encoding]}"><table>{cells}</table></html>', encoding)
    assert labels(written(tmp_path / "plain.csv", rows, encoding)) == labels(page) == set(NAMES[encoding])


def test_a_code_page_that_a_few_words_cannot_settle_is_asked_about(tmp_path):
    path = written(tmp_path / "sales.csv", sales(range(30), ["Año", "Artículo"]), "cp1252")
    (question,) = answer_to("inventory", path, "--lead-time", 7)["questions"]
    choice = next(choice for choice in question["choices"] if "Central" in choice["label"])
    assert "Ańo" in records_from(path, "--lead-time", 7, *choice["options"]).counted


@pytest.mark.parametrize(("names", "encoding"), [("µg/l °C", "cp1252"), ("Šroub Čep Pružina", "cp1250")])
def test_lone_accents_and_signs_are_not_another_script(names, encoding, tmp_path):
    rows = [["Name", "Qty"], *([name, 1] for name in names.split())]
    assert labels(written(tmp_path / "few.csv", rows, encoding)) == set(names.split())


def test_a_stray_byte_does_not_spoil_the_rest_of_utf_8(tmp_path):
    (path := tmp_path / "s.csv").write_bytes(
        "Pièce,Durée\nÉcrou,1\nÉtau,2\nClé,3\nTôle,4\nA".encode() + b"\xe9,5"
    )
    assert "Écrou" in labels(path)


def test_columns_and_groups_keep_the_chosen_status():
    rows = (f"{10 + n * 7 % 31}\t{'PQ'[n % 5 > 0]}" for n in range(30))
    book = read_pasted("\n".join(["Hours\tMark", *rows]))
    chosen = suggest(book).with_choices(status=1, at_least=("P",))
    assert batch_samples(book, batch_selection(chosen), silent)["Hours"].sample.censored == 6


def test_an_ampersand_in_cdata_is_kept(tmp_path):
    rows = [("Name", "Qty"), ("<![CDATA[Nuts & bolts]]>", 1), ("<![CDATA[R&amp;D]]>", 2), ("Pins & clips", 3)]
    cell = '<Cell><Data ss:Type="{}">{}</Data></Cell>'.format
    body = "".join(
        f"<Row>{cell('String', a)}{cell('String' if b == 'Qty' else 'Number', b)}</Row>" for a, b in rows
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    path = tmp_path / "old.xml"
    path.write_text(
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet ss:Name="A">'
        f"<Table>{body}</Table></Worksheet></Workbook>"
    )
    assert labels(path) == {"Nuts & bolts", "R&amp;D", "Pins & clips"}


def test_simple_formulas_without_results_are_worked_out(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Code", "Qty", "Price", "Value", "Share", "Twice"])
    for n in range(2, 6):
        book.active.append([f'="00{n}"', n, n - 2, f"=B{n}*C{n}", f"=B{n}/C{n}", f"=D{n}+D{n}"])
    book.save(path := tmp_path / "made.xlsx")
    assert labels(path) == {"002", "003", "004", "005"}
    assert described(path, "--column", "Value").sample.sequence.tolist() == [0, 3, 8, 15]
    assert [column.is_uncalculated for column in open_workbook(path).sheets[0].columns[4:]] == [True, True]


def test_a_folder_is_one_table_in_which_an_overlap_counts_once(tmp_path):
    written(tmp_path / "spring.csv", sales(range(60)))
    written(tmp_path / "summer.csv", [row[::-1] for row in sales(range(45, 100))])
    assert records_from(tmp_path, "--lead-time", 7).counted["A"] == total(range(100))
    twice = records_from(tmp_path, "--lead-time", 7, "--demand-repeats-once", "no")
    assert twice.counted["A"] == total(range(100)) + total(range(45, 60))


def test_an_export_does_not_land_among_the_pieces(tmp_path):
    written(tmp_path / "spring.csv", sales(range(60)))
    answer = answer_to("inventory", tmp_path, "--lead-time", 7, "--export", tmp_path / "plan.xlsx")
    assert "folder" in answer["notices"][0] and not (tmp_path / "plan.xlsx").exists()


def test_lines_take_their_dates_from_their_headers(tmp_path):
    headers = written(tmp_path / "a.csv", [["Order no", "Date"], *([500 + n, day(n)] for n in range(60))])
    rows = ([500 + n, item, 1 + n * n % 7] for n in range(60) for item in "AB")
    lines = written(tmp_path / "b.csv", [["Order no", "Item", "Qty"], *rows])
    records = records_from(headers, lines, "--lead-time", 7)
    assert records.counted["B"] == total(range(60)) and records.demand["B"].first_date is not None


def test_quarters_are_periods(tmp_path):
    quarters = [f"Q{1 + n % 4} {2022 + n // 4}" for n in range(12)]
    path = written(tmp_path / "q.csv", [["Item", *quarters], ["A", *[91] * 12], ["B", *[182] * 12]])
    items = answer_to("inventory", path, "--lead-time", 10)["items"]
    assert sorted(item["expected_demand"] for item in items) == pytest.approx([10, 20], rel=0.01)


def test_a_lead_time_of_999_stands_for_none(tmp_path):
    demand = written(tmp_path / "sales.csv", sales(range(60)))
    items = written(tmp_path / "items.csv", [["Item", "Lead time"], ["A", 12], ["B", 999]])
    answer = answer_to("inventory", demand, "--items", items)
    assert {item["item"]: item["lead_time_days"] for item in answer["items"]}.get("B") != 999
    assert "999" in " ".join(answer["notices"])


def test_a_quantity_in_the_unit_of_entry_is_no_receipt(tmp_path):
    rows = [["Entry Date", "Material", "Qty in unit of entry"], *sales(range(30))[1:]]
    assert records_from(written(tmp_path / "mb51.csv", rows), "--lead-time", 7).counted["A"] == total(
        range(30)
    )


def test_the_delivery_date_of_an_open_order_is_still_to_come(tmp_path):
    rows = ([day(3 * n), day(3 * n + 8 + n % 5), "Pending" if n > 16 else "Received"] for n in range(20))
    path = written(tmp_path / "orders.csv", [["Order date", "Delivery date", "Status"], *rows])
    assert records_from("--orders", path, "--demand", 10).orders.everything.received.size == 17


def test_a_delivery_date_that_copies_the_expected_one_is_doubted(tmp_path):
    rows = ([day(3 * n), *[day(3 * n + 8 + n * n % 11)] * 2] for n in range(20))
    path = written(tmp_path / "orders.csv", [["Order date", "Expected", "Delivery date"], *rows])
    assert "planned date" in " ".join(records_from("--orders", path, "--demand", 10).notices)


def test_an_interval_without_an_upper_end_is_a_lower_bound(tmp_path):
    rows = ([0, 300 + 7 * n] if n % 3 else [500 + n, "Inf"] for n in range(30))
    sample = described(written(tmp_path / "mice.csv", [["l", "u"], *rows])).sample
    assert (sample.size, sample.censored) == (30, 10)


def test_repeated_measurements_are_pooled(tmp_path):
    draw = random.Random(1).gauss
    rows = ([n, *(round(draw(74, 0.01), 3) for _ in range(4))] for n in range(1, 21))
    path = written(tmp_path / "rings.csv", [["Sample", "x1", "x2", "x3", "x4"], *rows])
    assert described(path).sample.size == 80


def test_one_answer_swaps_the_meaning_of_a_flag(tmp_path):
    path = written(
        tmp_path / "t.csv", [["Time", "Event"], *([10 + n * 7 % 31, int(n % 5 > 0)] for n in range(30))]
    )
    first = answer_to("describe", path)
    (question,) = first["questions"]
    swapped = next(choice for choice in question["choices"] if choice["label"].startswith('"1"'))
    second = answer_to("describe", path, *swapped["options"])
    assert (first["censored"], second["censored"], second["questions"]) == (6, 24, [])


def test_a_refusal_offers_the_answers_that_lift_it(tmp_path):
    rows = ([day(n), "A", 1 + n * n % 7, "321" if n % 2 else "101"] for n in range(40))
    path = written(tmp_path / "ledger.csv", [["Date", "Material", "Qty", "Movement type"], *rows])
    with pytest.raises(FractileError):
        records_from(path, "--lead-time", 7)
    choices = answer_to("inventory", path, "--lead-time", 7)["questions"][0]["choices"]
    options = next(choice["options"] for choice in choices if "321" in choice["label"])
    assert records_from(path, "--lead-time", 7, *options).counted["A"] == total(range(1, 40, 2))


MONTHS = "Январь Февраль Март Апрель Май Июнь Июль Август Сентябрь Октябрь Ноябрь Декабрь"


def test_a_month_that_is_named_once_over_its_measures_has_its_quantity_read(tmp_path):
    above = ["", *(name for month in MONTHS.split() for name in (f"{month} 2025 г.", ""))]
    rows = ([item, *(x for n in range(12) for x in (90.5 * n + 7, n + 1))] for item in "ABC")
    path = written(tmp_path / "1c.csv", [above, ["Артикул", *["Выручка", "Количество"] * 12], *rows])
    assert records_from(path, "--lead-time", 7).counted["A"] == 78


def test_an_items_row_of_prices_is_not_added_to_its_row_of_quantities(tmp_path):
    rows = (
        [item, name, *range(low, low + 12)] for item in "ABC" for name, low in (("Price", 500), ("Qty", 1))
    )
    path = written(tmp_path / "wide.csv", [["Item", "", *MONTHS.split()], *rows])
    assert records_from(path, "--lead-time", 7).counted["A"] == 78


def test_orders_that_are_invoiced_and_have_no_supplier_are_sales(tmp_path):
    rows = ([700 + n, day(n), day(n + 20 + n % 9), "AB"[n % 2], 1 + n * n % 7] for n in range(60))
    path = written(
        tmp_path / "b.csv", [["Bestell-Nr", "Bestelldatum", "Rechnungsdatum", "Artikel", "Menge"], *rows]
    )
    assert records_from(path, "--lead-time", 7).counted["A"] == total(range(0, 60, 2))


def test_where_no_table_looks_like_demand_one_can_be_chosen(tmp_path):
    rows = (["Acme", day(n), day(n + 9 + n % 5), 1 + n * n % 7] for n in range(60))
    path = written(tmp_path / "po.csv", [["Supplier", "Ordered", "Received", "Qty"], *rows])
    ((choice,),) = (question["choices"] for question in answer_to("inventory", path)["questions"])
    assert sum(records_from(path, *choice["options"]).counted.values()) == total(range(60))


def test_an_old_workbook_that_names_no_code_page_is_spelt_rightly(tmp_path):
    def record(kind, body):
        return struct.pack("<HH", kind, len(body)) + body

    names = ["Товар", "Варочная поверхность", "Духовой шкаф", "Холодильник"]
    cells = (
        struct.pack("<HHHH", row, 0, 0, len(name)) + name.encode("cp1251") for row, name in enumerate(names)
    )
    start = (
        record(0x409, struct.pack("<HHH", 0, 0x10, 0))
        + record(0x41E, b"\0\0\7General")
        + record(0x443, bytes(12))
    )
    (tmp_path / "old.xls").write_bytes(
        start + b"".join(record(0x204, cell) for cell in cells) + record(0x0A, b"")
    )
    assert open_workbook(tmp_path / "old.xls").sheets[0].columns[0].texts == names


def test_a_week_is_a_length_of_time_only_where_it_is_in_no_order(tmp_path):
    def column(weeks):
        rows = ([week, n % 3 % 2] for n, week in enumerate(weeks))
        return answer_to("describe", written(tmp_path / "w.csv", [["week", "arrest"], *rows]))["column"]

    assert (column(1 + n * n % 41 for n in range(40)), column(1 + n // 2 for n in range(40))) == (
        "week",
        "arrest",
    )


def test_a_table_without_a_named_item_offers_its_columns_of_kinds(tmp_path):
    rows = ([day(n // 3), "ABC"[n * n % 5 % 3], 36 + n % 7] for n in range(90))
    path = written(tmp_path / "shop.csv", [["Fecha", "Tipo", "Talla"], *rows])
    asked = answer_to("inventory", path, "--lead-time", 7)["questions"]
    options = [choice["options"] for question in asked for choice in question["choices"]]
    assert ["--demand-item-column", "Tipo"] in options and ["--demand-column", "Talla"] in options


def test_a_time_is_fitted_rather_than_an_age(tmp_path):
    path = written(
        tmp_path / "g.csv", [["age", "time"], *([40 + n * n % 13, 5 + n**3 % 61] for n in range(30))]
    )
    assert answer_to("describe", path)["column"] == "time"


def test_products_that_each_sold_once_are_still_the_items(tmp_path):
    rows = [
        ["Order date", "Product name", "Qty sold"],
        *([day(n // 9), f"Cheese {n}", 2 + n % 5] for n in range(40)),
    ]
    assert len(records_from(written(tmp_path / "s.csv", rows), "--lead-time", 7).counted) == 40


def test_a_pivot_by_date_and_item_is_not_taken_for_a_list_of_weeks(tmp_path):
    rows = [
        row
        for n in range(20)
        for row in ([day(n), 9 + n % 3], *([f"Bed {c}", 2 + n % 5] for c in "ABCDEFGHIJKL"))
    ]
    answer = answer_to("inventory", written(tmp_path / "p.csv", [["", "Qty"], *rows]), "--lead-time", 7)
    assert "No table of demand" in answer["notices"][0]


def test_rows_with_a_time_of_day_and_a_second_date_are_dated_sales(tmp_path):
    rows = [
        [f"{day(n // 4)} 10:{n % 60:02}", day(-9000 - 97 * (n % 31)), "AB"[n % 2], 1 + n % 3]
        for n in range(200)
    ]
    path = written(tmp_path / "web.csv", [["zq", "zx", "zj", "zv"], *rows])
    assert next(iter(records_from(path, "--lead-time", 7).demand.values())).first_date is not None


def test_of_two_lengths_of_time_both_are_offered(tmp_path):
    rows = [["Time elapsed before", "Time followed"], *([n * n % 13, 5 + n**3 % 61] for n in range(30))]
    (question,) = answer_to("describe", written(tmp_path / "m.csv", rows))["questions"]
    assert question["choices"][1]["options"] == ["--column", "Time followed"]
