"""The npm package, installed from its tarball into an empty folder."""

import gzip
import json
import re
import subprocess
import tempfile
import unittest
from decimal import Decimal
from pathlib import Path

import openpyxl
from browser import PageTest
from harness import CAR, DIST, ROOT, needs_web

needs_web()
TOOLS = ROOT / "frontends/web/node_modules"
IRS = ROOT.parent / "shared/data/irs"
EXAMPLES = sorted(ROOT.glob("examples/*.rules"))
HOME = tempfile.TemporaryDirectory()
INSTALLED = Path(HOME.name)
COMMAND = INSTALLED / "node_modules/.bin/hornbook"


def run(*command, **options):
    done = subprocess.run(command, cwd=INSTALLED, capture_output=True, text=True, **options)
    if done.returncode != 0:
        raise AssertionError(done.stdout + done.stderr)
    return done.stdout


def node(script, data, *flags):
    program = f'import {{Base}} from "hornbook"; import fs from "node:fs"; const data = JSON.parse(fs.readFileSync(0));\n{script}'
    return json.loads(run("node", *flags, "--input-type=module", "-e", program, input=json.dumps(data)), parse_float=Decimal)


def setUpModule():
    (INSTALLED / "package.json").write_text('{"type": "module"}')
    run("npm", "install", "--offline", "--no-audit", max(DIST.glob("hornbook-*.tgz")))


class Library(PageTest):
    def test_a_typed_consumer(self):
        (INSTALLED / "consumer.ts").write_text(Path(__file__).with_name("consumer.ts").read_text())
        run(TOOLS / ".bin/tsc", "--strict", "--module", "nodenext", "--target", "es2022", "--lib", "es2022", "--types", "node",
            "--typeRoots", TOOLS / "@types", "consumer.ts")
        run("node", "consumer.js")

    def test_the_manuals_programs(self):
        (INSTALLED / "grant.rules").write_text(re.search(r"(?s)```\n(# grant.rules.*?)```", (ROOT / "README.md").read_text())[1])
        program = "".join(re.findall(r"(?s)```js\n(.*?)```", (ROOT / "docs/javascript.md").read_text()))
        printed = re.findall(r"console\.log.*// (.*)", program)
        self.assertGreater(len(printed), 5)
        self.assertEqual(run("node", "--input-type=module", "-e", program).splitlines(), printed)

    def test_the_engine_is_at_most_a_mebibyte(self):
        self.assertLessEqual(len(gzip.compress((INSTALLED / "node_modules/hornbook/hornbook.wasm").read_bytes(), 6)), 2**20)

    @unittest.skipUnless(IRS.exists(), "it takes ../shared/data")
    def test_a_whole_tax_return(self):
        base = self.write("irs.rules", gzip.decompress((IRS / "form1040.rules.gz").read_bytes()))
        lines = (IRS / "returns.jsonl").read_text().splitlines()
        found = node("""const base = await Base.fromFile(data.base);
            console.log(JSON.stringify(data.lines.map((line) => base.run(JSON.parse(line).facts))))""",
                     {"base": str(base), "lines": lines})
        for line, values in zip(lines, found, strict=True):
            expected = json.loads(line, parse_float=Decimal)["expected"]
            self.assertEqual({name: values[name] for name in expected}, expected)

    def test_each_examples_tests_give_the_commands_documents(self):
        cases = [{"base": str(base), "given": " ".join(given.split())} for base in EXAMPLES
                 for given in re.findall(r'(?ms)^test "[^"]*"\s+given\s(.*?)\sexpect\s+(?!conflict)', base.read_text())]
        self.assertGreater(len(cases), 30)
        found = node("""const found = [];
            for (const {base, given} of data) {
              const session = (await Base.fromFile(base)).session(given);
              found.push([session.how().json, session.report({instead: false}).json, session.report().text]);
            }
            console.log(JSON.stringify(found))""", cases)
        for case, documents in zip(cases, found, strict=True):
            for document, words in zip(documents, ("how --format json", "report --format json --no-instead", "report")):
                self.assertEqual(document, self.hornbook(*words.split(), case["base"], "--given", case["given"]).stdout, case)

    def test_a_new_engine_follows_one_that_ran_out(self):
        script = """const hungry = await Base.fromText(data);
            const faults = [300000, 3].map((n) => { try { hungry.run({n}); } catch (error) { return error.message; } });
            console.log(JSON.stringify([...faults, (await Base.fromText(data)).run({n: 3})]))"""
        found = node(script, "let total = sum of (?i * ?i where ?i from 1 to n)", "--wasm-max-mem-pages=400")
        self.assertRegex(str(found), "out of memory.*load the base again.*'total': 14")

    def test_a_bundler_takes_it_for_a_browser(self):
        (INSTALLED / "app.js").write_text("""import {Base, useWasm} from "hornbook"; import wasm from "hornbook/hornbook.wasm";
            useWasm(wasm); Base.fromText("if a then g").then((base) => document.title = JSON.stringify(base.run({a: true})))""")
        code = run(TOOLS / ".bin/esbuild", "app.js", "--bundle", "--format=esm", "--loader:.wasm=binary")
        page = self.visit(self.write("app.html", f'<meta charset="utf-8"><script type="module">{code}</script>').as_uri())
        self.assertEqual(page.until(lambda: page.driver.title), '{"g":true}')


class Command(PageTest):
    def same(self, *words, typed=""):
        ours = subprocess.run([COMMAND, *words], cwd=self.folder, capture_output=True, text=True, input=typed)
        native = self.hornbook(*words, typed=typed, status=ours.returncode)
        self.assertEqual((ours.stdout, ours.stderr), (native.stdout, native.stderr), words)

    def test_it_prints_what_the_native_one_prints(self):
        for base in EXAMPLES:
            self.same("test", base, "--format", "json")
        self.write("cases.csv", "ETO;LW;Größe\r\nja;no;1\r\nno;no;2\r\n".encode("cp1252"))
        self.write("bad.rules", "if a and then b")
        for words in (["--help"], ["rnu"], ["run", "automobile.rules"], ["run", "bad.rules"], ["check", CAR],
                      ["need", CAR, "PIGN"], ["batch", CAR, "cases.csv"], ["schema", CAR],
                      ["solve", ROOT / "examples/murder.rules"],
                      ["report", CAR, "--given", "not ETO, LW", "--format", "html"], ["compile", CAR, "--to", "asp"]):
            self.same(*words)
        self.same("consult", CAR, typed="no\nwhy\nyes\nquit\n")

    def test_it_reads_and_writes_workbooks_and_pipes(self):
        self.write("cases.csv", "id,zone,weight\n007,europe,3\n")
        run(COMMAND, "batch", ROOT / "examples/parcel.rules", self.folder / "cases.csv", "-o", self.folder / "out.xlsx")
        self.assertEqual([cell.value for cell in openpyxl.load_workbook(self.folder / "out.xlsx").active[2][:2]], ["007", 15.05])
        self.assertIn("yes", run("bash", "-c", f"{COMMAND} run <(echo 'fact a if a then b')"))
        self.same("import", ROOT / "examples/dmn/dinner.dmn")

    def test_it_writes_files_and_says_what_it_lacks(self):
        base = self.write("b.rules", 'ask x number   "X?" ask y number\r\n'
                          'if x + y > 3 and x - y > 1 and x + y < 2 * y then g\r\n'.encode("utf-16"))
        run(COMMAND, "format", base)
        self.assertIn('number "X?"', base.read_bytes().decode("utf-16"))
        run(COMMAND, "publish", base, "-o", self.folder / "ours.html")
        self.assertEqual((self.folder / "ours.html").read_bytes(), self.publish(base).read_bytes())
        self.assertIn("needs Z3", run(COMMAND, "need", base, "g"))
        self.assertRaisesRegex(AssertionError, "needs the native program", run, COMMAND, "serve", base)


unittest.main()
