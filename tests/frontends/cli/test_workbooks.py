"""Workbooks, as other programs write and read them."""

import csv
import datetime
import io
import random
import shutil
import subprocess
import unittest
import zipfile

import openpyxl
import xlsxwriter
from harness import PLAIN, SANITIZED, Test

needs_office = unittest.skipUnless(shutil.which("soffice") and not SANITIZED, "it takes LibreOffice")
ECHO = """ask n number ask d date ask t text ask b
let twice = n * 2
let later = d + 1 day
let same = t
if b then both
goal twice goal later goal same goal both
"""
RATES = 'ask kind one of a, b\nask pay number\ntable from "r.xlsx"{}\ngoal rate\n'
ROWS = [["kind", "pay", "then rate"], ["a", "< 10", 1], ["a", ">= 10", 2], ["b", "-", 3]]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def cases(seed):
    pick = random.Random(seed)
    return [["id", "n", "d", "t", "b"]] + [
        [f"r{row}", pick.choice([pick.randint(-999, 999), pick.randint(0, 10**7) / 1000, None]),
         datetime.date(1950, 1, 1) + datetime.timedelta(pick.randint(0, 40000)),
         pick.choice(["007", "a, b", 'a "b"', "two\nlines", "é & <ü>", "x"]), pick.random() < 0.5] for row in range(60)]


class Workbooks(Test):
    def book(self, name, change=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if change:
            change(book)
        book.save(self.folder / name)
        return name

    def by_xlsxwriter(self, name, rows, **options):
        with xlsxwriter.Workbook(self.folder / name, {"default_date_format": "dd/mm/yyyy", **options}) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        return name

    def by_office(self, name, to):
        subprocess.run(["soffice", f"-env:UserInstallation=file://{self.folder}/profile", "--headless", "--convert-to", to,
                        "--outdir", "office", name], cwd=self.folder, env=PLAIN, check=True, capture_output=True)
        return next((self.folder / "office").iterdir())

    def repacked(self, name, part, change):
        with zipfile.ZipFile(self.folder / name) as old, zipfile.ZipFile(self.folder / "new.xlsx", "w") as new:
            for each in old.namelist():
                new.writestr(each, change(old.read(each)) if each.endswith(part) else old.read(each))
        return "new.xlsx"

    def screened(self, table, *options, **more):
        return self.hornbook("batch", self.write("e.rules", ECHO), table, "--format", "csv", *options, **more)

    def rate(self, given, sheet="", **more):
        done = self.hornbook("run", self.write("r.rules", RATES.format(sheet)), "--given", given, **more)
        return done.stdout + done.stderr


class Cases(Workbooks):
    def test_each_writer_gives_the_answers_of_the_csv(self):
        rows = cases(1)
        clean = self.screened(self.write("c.csv", as_csv(rows))).stdout

        def from_1904(book):
            book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904

        for name in [self.book("a.xlsx", Cases=rows), self.book("b.xlsx", from_1904, Cases=rows),
                     self.book("c.xlsx", Cases=[["Claims of May"], [], *rows]), self.by_xlsxwriter("d.xlsx", rows),
                     self.by_xlsxwriter("e.xlsx", rows, date_1904=True),
                     self.by_xlsxwriter("f.xlsx", rows, constant_memory=True)]:
            with self.subTest(name):
                self.assertEqual(self.screened(name).stdout, clean)

    @needs_office
    def test_libreoffice_gives_them_too_and_works_out_formulas(self):
        rows = cases(2)
        clean = self.screened(self.write("c.csv", as_csv(rows + [["sum", 0.3, None, None, None]]))).stdout
        saved = self.by_office(self.book("a.xlsx", Cases=rows + [["sum", "=0.1+0.2"]]), "xlsx")
        self.assertEqual(self.screened(saved).stdout, clean)

    def test_numbers_are_what_the_person_sees(self):
        def percent(book):
            book.active["A3"].number_format = "0.0%"

        said = self.screened(self.book("a.xlsx", percent, S=[["n"], [0.1 + 0.2], [0.075], [1e-7]])).stdout
        self.assertEqual([row["twice"] for row in csv.DictReader(io.StringIO(said))], ["0.6", "0.15", "0.0000002"])

    def test_a_cell_without_a_value_is_a_problem_of_its_row(self):
        said = self.screened(self.book("a.xlsx", S=[["id", "n"], ["x", "=1+1"], ["y", "#N/A"], ["z", 4]]), status=1).stdout
        self.assertRegex(said, r"(?s)S!B2.*formula.*S!B3.*#N/A.*z,8")

    def test_the_sheet_is_the_one_that_fits_or_is_named(self):
        self.assertIn("8", self.screened(self.book("a.xlsx", Notes=[["Read me"]], May=[["n"], [4]])).stdout)
        two = self.book("b.xlsx", May=[["n"], [4]], June=[["n"], [5]])
        self.assertRegex(self.screened(two, status=2).stderr, r"(?s)May.*June.*--sheet")
        self.assertIn("10", self.screened(two, "--sheet", "June").stdout)
        self.assertRegex(self.screened(two, "--sheet", "July", status=2).stderr, r"(?s)July.*May.*June")


class RuleTables(Workbooks):
    def test_merged_cells_fill_their_range_below_a_title(self):
        self.book("r.xlsx", lambda book: (book["Rates"].merge_cells("A4:A5"), book["Rates"].merge_cells("A1:C1")),
                  Notes=[["Read me"]], Rates=[["Rates of 2026"], [], *ROWS])
        for given, rate in [("kind = a, pay = 10", 2), ("kind = b, pay = 10", 3), ("kind = a, pay = 9", 1)]:
            self.assertRegex(self.rate(given), f"rate.* {rate}\n")
        proof = self.hornbook("how", "r.rules", "--given", "kind = a, pay = 10", "--format", "json").stdout
        self.assertIn("Rates!A5", proof)
        self.hornbook("verify", "r.rules", self.write("p.json", proof))

    def test_faults_name_the_sheet_and_the_cell(self):
        for cell, cause in [("#N/A", "#N/A"), ("=1+1", "formula"), ("1 +", "cannot stand")]:
            self.book("r.xlsx", Rates=[*ROWS[:3], ["b", "-", cell]])
            self.assertRegex(self.rate("kind = a", status=2), f"Rates!C4.*{cause}")

    def test_hidden_rows_count_with_a_warning(self):
        def hide(book):
            book["Rates"].row_dimensions[4].hidden = True

        self.book("r.xlsx", hide, Rates=ROWS)
        self.assertRegex(self.rate("kind = b"), r"(?s)rate.* 3\n.*hidden-rows")

    def test_two_sheets_that_fit_are_listed(self):
        self.book("r.xlsx", Old=ROWS, New=[*ROWS[:3], ["b", "-", 4]])
        self.assertRegex(self.rate("kind = b", status=2), r"(?s)Old.*New.*sheet \"")
        self.assertRegex(self.rate("kind = b", ' sheet "New"'), "rate.* 4\n")

    def test_facts_come_from_sheets(self):
        self.book("f.xlsx", Links=[["from", "to"], [1, 2], [2, 3]], Other=[[7, 8]])
        rules = "if link(?a, ?b) and link(?b, ?c) then far(?a, ?c)\ngoal far(?a, ?c)\n"
        self.assertIn("far(1, 3)", self.hornbook("run", self.write("a.rules", rules), "--facts", "link=f.xlsx#Links").stdout)
        own = self.write("b.rules", 'fact link(?a, ?b) from "f.xlsx" sheet "Links"\n' + rules)
        self.assertIn("far(1, 3)", self.hornbook("run", own).stdout)

    def test_notes_below_a_table_are_passed_over(self):
        for change in (None, lambda book: book["Rates"].merge_cells("A7:C7")):
            self.book("r.xlsx", change, Rates=[*ROWS, [], ["Notes"], ["Source: the fees order, 2026"]])
            self.assertRegex(self.rate("kind = b"), r"^rate +3\n$")

    def test_headings_may_have_capitals(self):
        self.book("r.xlsx", Rates=[["Kind", "Pay", "Then Rate"], *ROWS[1:]])
        self.assertRegex(self.rate("kind = b"), r"^rate +3\n$")

    def test_headings_may_take_two_rows(self):
        for upper, lower, merges in [(["Applicant", None, "then rate"], ["kind", "pay"], ["A1:B1", "C1:C2"]),
                                     (["if", None, "then"], ["kind", "pay", "rate"], ["A1:B1"])]:
            self.book("r.xlsx", lambda book: [book.active.merge_cells(each) for each in merges], Rates=[upper, lower, *ROWS[1:]])
            self.assertRegex(self.rate("kind = a, pay = 10"), r"^rate +2\n$")

    def test_a_label_in_a_row_of_its_own_gets_a_warning(self):
        self.book("r.xlsx", Rates=[ROWS[0], ["a"], *ROWS[1:]])
        self.assertRegex(self.rate("kind = b"), r"Rates!A2.*stands alone")

    def test_a_text_among_numbers_is_blamed_on_its_cell(self):
        self.book("r.xlsx", Rates=[*ROWS, ["Higher band"] * 2 + [4]])
        self.assertRegex(self.rate("kind = b", status=2), "Rates!B5")

    def test_a_label_that_is_written_once_gets_a_warning(self):
        self.book("r.xlsx", Rates=[*ROWS[:2], [None, ">= 10", 2], ["b", "< 10", 3], [None, ">= 10", 2]])
        self.assertIn("merged-cells", self.rate("kind = b"))

    def test_no_fact_is_changed_or_lost_in_silence(self):
        def said(*rows, status=0):
            self.book("f.xlsx", Facts=rows)
            variables = ", ".join("?" + each for each in rows[0])
            done = self.hornbook("run", self.write("a.rules", f'fact p({variables}) from "f.xlsx"'), "--all", status=status)
            return done.stdout + done.stderr

        self.assertIn('p("8471.30")', said(["code"], ["8471.30"], [12.5]))
        days = [[datetime.date(2027, 1, day)] for day in (1, 2)]
        self.assertIn("not read as a date", said(["day"], *days, [46512]))
        self.assertIn("time of day", said(["day"], [datetime.datetime(2027, 1, 1, 9)]))
        self.assertIn("Facts!A4", said(["zone", "note"], ["North", "ferry"], [], ["Isle of Man"], status=2))

    def test_columns_in_another_order_get_a_warning(self):
        self.book("f.xlsx", Prices=[["price", "sku"], [5, "saw"]])
        said = self.hornbook("run", self.write("a.rules", 'fact cost(?sku) = ?price from "f.xlsx"')).stderr
        self.assertIn("takes the column `price`", said)

    def test_one_column_of_facts_has_titles_and_notes(self):
        def facts(*cells):
            self.book("f.xlsx", Days=[[cell] for cell in cells])
            done = self.hornbook("run", self.write("a.rules", 'fact day(?name) from "f.xlsx"\nlet n = count of (day(?d))'))
            return done.stdout.split()[1], done.stderr

        days = [datetime.date(2026, 12, 25), datetime.date(2026, 12, 28)]
        self.assertEqual(facts("Bank holidays", "2026 edition", "Date", *days, None, "Source: the order"), ("2", ""))
        self.assertEqual(facts("Days off", None, "Name", "Christmas", "Boxing Day"), ("2", ""))
        self.assertEqual(facts("Name", "A1", "B2", 100, 200)[0], "4")
        self.assertIn("`Holiday` is read as a fact", facts("Holiday", "Christmas")[1])
        self.assertIn("`Source: the order` is read as a fact", facts("Name", "Christmas", None, "Source: the order")[1])


class Output(Workbooks):
    TABLE = "id,n,d,t,b\n=1+1,0.25,2024-02-28,007,yes\n012,3,1850-01-01,@x,no\n"

    def written(self):
        self.hornbook("batch", self.write("e.rules", ECHO), self.write("c.csv", self.TABLE), "-o", "out.xlsx")
        return "out.xlsx"

    def test_cells_have_their_types_and_none_is_a_formula(self):
        sheet = openpyxl.load_workbook(self.folder / self.written()).active
        self.assertEqual([[cell.value for cell in row[:5]] for row in sheet], [
            ["id", "twice", "later", "same", "both"], ["=1+1", 0.5, datetime.datetime(2024, 2, 29), "007", "yes"],
            ["012", 6, "1850-01-02", "@x", "no"]])
        self.assertNotIn("f", {cell.data_type for row in sheet for cell in row})

    @needs_office
    def test_libreoffice_opens_it(self):
        rows = list(csv.reader(self.by_office(self.written(), "csv").read_text().splitlines()))
        self.assertEqual(rows[1][:5], ["=1+1", "0.5", "2024-02-29", "007", "yes"])

    def test_diff_reads_and_writes_workbooks(self):
        old, new = (self.write(f"{limit}.rules", f"ask n number\nif n > {limit} then g\ngoal g") for limit in (1, 5))
        self.hornbook("diff", old, new, self.book("a.xlsx", S=[["id", "n"], ["x", 3], ["y", 9]]), "-o", "d.xlsx", status=1)
        self.assertEqual([row[0].value for row in openpyxl.load_workbook(self.folder / "d.xlsx").active][1:], ["x"])

    @unittest.skipIf(SANITIZED, "it only tries a great size")
    def test_too_many_rows_leave_no_file(self):
        base = self.write("b.rules", "if a then g")
        said = self.hornbook("batch", base, self.write("c.csv", "a\n" + "1\n" * 1_048_576), "-o", "out.xlsx", status=2).stderr
        self.assertIn("1,048,576", said)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["b.rules", "c.csv"])


class BadFiles(Workbooks):
    def test_each_is_named_as_what_it_is(self):
        whole = (self.folder / self.book("a.xlsx", S=cases(3))).read_bytes()
        compound = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)
        with zipfile.ZipFile(self.folder / "o.ods", "w") as ods:
            ods.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            ods.writestr("content.xml", "<a/>")
        for content, what in [(whole[:-200], "cut off"), (compound + "Workbook".encode("utf-16-le"), r"\.xls\b"),
                              (compound + "EncryptedPackage".encode("utf-16-le"), "password|encrypted"),
                              ((self.folder / "o.ods").read_bytes(), r"\.ods")]:
            self.assertRegex(self.screened(self.write("bad", content), status=2).stderr, what)

    def test_entities_and_deep_nesting_are_refused(self):
        book = self.book("a.xlsx", S=[["n"], [1]])
        entity = b'<!DOCTYPE a [<!ENTITY e SYSTEM "e.rules">]><worksheet'
        for change, what in [(lambda xml: xml.replace(b"<worksheet", entity), "entit"),
                             (lambda xml: xml.replace(b"<sheetData>", b"<sheetData>" + b"<a>" * 9999), "200")]:
            self.assertRegex(self.screened(self.repacked(book, "sheet1.xml", change), status=2).stderr, what)

    def test_an_archive_that_unpacks_too_far_is_refused(self):
        packed = bytearray((self.folder / self.book("a.xlsx", S=[["n"], [1]])).read_bytes())
        entry = packed.rindex(b"xl/worksheets/sheet1.xml") - 46
        packed[entry + 24:entry + 28] = (2**31).to_bytes(4, "little")
        self.assertIn("1 GiB", self.screened(self.write("big.xlsx", bytes(packed)), status=2).stderr)

    def test_a_vast_merge_does_not_fill_the_sheet(self):
        merge = b'</sheetData><mergeCells><mergeCell ref="A2:XFD1048576"/></mergeCells>'
        book = self.repacked(self.book("a.xlsx", S=[["n"], [1]]), "sheet1.xml", lambda xml: xml.replace(b"</sheetData>", merge))
        self.assertEqual(self.screened(book).stdout.count("\n"), 1002)


class Spellings(Test):
    BASE = 'ask pay number ask day date ask member\ntable from "t.csv"\ngoal fee\n'
    CLEAN = "pay,day,member,then fee\n< 1200.5,>= 2024-12-31,yes,1.5\n>= 1200.5,>= 2024-12-31,yes,2000\n"
    CASES = "pay,day,member\n1200.49,2024-12-31,yes\n1200.5,2025-01-01,yes\n1,2024-12-30,yes\n1,2025-01-01,no\n"

    def answers(self, table, status=0):
        self.write("t.csv", table)
        done = self.hornbook("batch", self.write("b.rules", self.BASE), "-", typed=self.CASES, status=status)
        return done.stderr if status else done.stdout

    def test_each_gives_the_answers_of_the_clean_table(self):
        semicolons = self.CLEAN.replace(",", ";")
        clean = self.answers(self.CLEAN)
        for table in ["Fees of 2025\n\n" + self.CLEAN, "Fees,,,\n,,,\n" + self.CLEAN, self.CLEAN.replace("\n", ",\n"),
                      "," + self.CLEAN.replace("\n", "\n,")[:-1], "sep=;\n" + semicolons, semicolons.replace(".5", ",5"),
                      self.CLEAN.replace("2000", '"£2,000.00"').replace("1200.5", "£1200.50"),
                      self.CLEAN.replace("2000", '"2,000"') + '< 0,-,no,"1,000.50"\n,,,\nChecked on: 4 May,,,\n',
                      semicolons.replace("2000", "2.000,00 €").replace(".5", ",50 €"),
                      *(self.CLEAN.replace("2024-12-31", day)
                        for day in ["31.12.2024", "31 Dec 2024", "2024/12/31", "12/31/2024"]),
                      *(self.CLEAN.replace("yes", word) for word in ["TRUE", "Y", "Yes"])]:
            with self.subTest(table):
                self.assertEqual(self.answers(table), clean)

    def test_an_amount_in_brackets_is_negative(self):
        self.assertIn("-1200,", self.answers(self.CLEAN.replace("2000", '"($1,200.00)"')))

    def test_a_decimal_comma_casts_doubt_on_a_point(self):
        table = self.CLEAN.replace(",", "\t").replace("1.5\n", "1,50\n")
        for old, new in [("2000", "2.000"), ("1200.5", "1.200")]:
            self.assertIn("two ways", self.answers(table.replace(old, new), 2))

    def test_a_short_year_is_named(self):
        for day in ["31-Dec-24", "31/12/24"]:
            self.assertIn("century", self.answers(self.CLEAN.replace("2024-12-31", day), 2))

    def test_an_ambiguous_cell_shows_both_readings(self):
        self.assertRegex(self.answers(self.CLEAN.replace("2024-12-31", "01/04/2024"), 2), "(?s)t.csv:2.*(2024-04-01|1 April)")
        self.assertRegex(self.answers(self.CLEAN.replace(",", ";").replace("2000", "2.000"), 2), "(?s)t.csv:3.*2000")


if __name__ == "__main__":
    unittest.main()
