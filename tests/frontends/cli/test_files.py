"""Files as people save them, and the stated limits under a memory cap."""

import os
import resource
import subprocess
import unicodedata
import unittest

from harness import CAR, Test

CAP = {resource.RLIMIT_AS: 400 << 20}
FORMS = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian, no mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
}


class Forms(Test):
    def in_locale(self, name):
        """Compiles the locale, since a missing one falls back to C and would prove nothing."""
        language, charset = name.split(".")
        subprocess.run(["localedef", "-i", language, "-f", charset, self.folder / name], check=True)
        environment = {**os.environ, "LOCPATH": str(self.folder), "LC_ALL": name}
        self.assertEqual(subprocess.check_output(["locale", "decimal_point"], env=environment), b",\n")
        return environment

    def test_every_kind_of_file_in_every_form(self):
        locales = [{**os.environ, "LC_ALL": "C"}, self.in_locale("de_DE.UTF-8"), self.in_locale("tr_TR.ISO-8859-9")]
        base = self.write("base.rules", "if café and größe > 1.5 then g\n")
        kinds = [(0, ["run", "file", "--given", "café, größe = 2"], base.read_text()),
                 (0, ["run", base, "--facts", "file"], "café\ngröße = 2\n"),
                 (0, ["batch", base, "file"], "id, café, größe\n1, yes, 2\n"),
                 (10, ["solve", "file"], "c café\np cnf 2 2\n1 0\n-1 2 0\n"),
                 (0, ["solve", "file", "--entails", "b"], "TELL\nb; b => c\nASK\ncafé\n")]
        for status, command, text in kinds:
            self.write("file", text)
            clean = self.hornbook(*command, status=status).stdout
            for name, save in FORMS.items():
                with self.subTest(name, command=command):
                    self.write("file", save(text))
                    for locale in locales:
                        done = self.hornbook(*command, status=status, env=locale)
                        self.assertEqual(done.stdout, clean)


class Limits(Test):
    def refused(self, words, *command):
        self.assertIn(words, self.hornbook(*command, status=2, limits=CAP).stderr)

    def test_nesting(self):
        self.refused("200 deep", "run", self.write("deep.rules", "if " + "(" * 1_000_000))
        self.refused("200 deep", "run", CAR, "--facts", self.write("deep.json", '{"a":' * 1_000_000))

    def test_include_depth(self):
        for level in range(33):
            self.write(f"{level}.rules", f'include "{level + 1}.rules"')
        self.write("33.rules", "if a then b")
        self.refused("32 deep", "run", "0.rules")
        self.hornbook("run", "1.rules")

    def test_file_size(self):
        os.truncate(self.write("huge.rules", "if a then b\n"), (1 << 30) + 1)
        self.refused("1 GiB", "run", "huge.rules")

    def test_row_size(self):
        long = "x" * (17 << 20)
        for table in (f"ETO,note\nyes,{long}\n", f'ETO,note\nyes,"open\n{long}', f'{{"ETO": true}}\n{{"note": "{long}"}}', long):
            self.refused("16 MiB", "batch", CAR, self.write("cases", table), "--threads", "1")

    def test_binary_input(self):
        self.refused("binary", "run", "/dev/zero")
        self.refused("cut off", "batch", CAR, self.write("book.xlsx", b"PK\x03\x04" + bytes(100)))

    def test_a_variable_number_cannot_claim_memory(self):
        self.refused("over the limit", "solve", self.write("far.cnf", "p cnf 2000000000 1\n2000000000 0\n"))

    def test_a_full_disk_leaves_the_old_file(self):
        table = self.write("cases.csv", "ETO\n" + "yes\n" * 100_000)
        old = self.write("out.csv", "old")
        done = self.hornbook("batch", CAR, table, "-o", old, status=2, limits={resource.RLIMIT_FSIZE: 100_000})
        self.assertIn("cannot write", done.stderr)
        self.assertEqual((old.read_text(), len(list(self.folder.iterdir()))), ("old", 2))
        with open("/dev/full", "w") as full:
            self.assertIn("free some space", self.hornbook("run", CAR, status=2, stdout=full).stderr)

    def test_a_closed_pipe_is_reported(self):
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        self.assertIn("has stopped", self.hornbook("run", CAR, status=2, stdout=writing).stderr)


unittest.main()
