"""examples/dask on a local cluster of two workers."""

import subprocess
import sys
import unittest

from harness import ROOT, Test

RULES = 'ask kind one of a, "b, c"  let part = pay / 3  if kind = a and pay > 9.5 then due  goal part  goal due'


class Dask(Test):
    def test_the_cluster_gives_what_one_batch_gives(self):
        base = self.write("pay.rules", RULES)
        kinds = ("a", '"b, c"', "")
        many = "".join(f'"{"=0-"[i % 3]}0{i}, ""x""",{kinds[i % 3]},{i / 4 if i % 7 else ""}\n' for i in range(5000))
        for rows, blocksize in ((many, "10007"), ("", "none")):
            table = self.write("cases.csv", "id,Kind,pay\n" + rows)
            subprocess.run([sys.executable, ROOT / "examples/dask/screen.py", base, table, "out.csv", "--blocksize", blocksize],
                           cwd=self.folder, check=True)
            self.assertEqual((self.folder / "out.csv").read_text(), self.hornbook("batch", base, table).stdout)

    def test_households_meet_their_people(self):
        base = ROOT / "examples/households.rules"
        self.write("homes.csv", "home,rent,savings\n" + "".join(f"h{i},{i * 7},{i * 30}\n" for i in range(900)))
        self.write("people.csv", "home,who,age,salary,pension\n" + "".join(
            f"h{i * 37 % 901},p{i},{i % 80},{i * 31.5},0\n" for i in range(2000)))
        done = subprocess.run([sys.executable, ROOT / "examples/dask/screen.py", base, "homes.csv", "out.csv", "--blocksize",
                               "9001",
                               "--members", "person", "people.csv", "theirs.csv", "--on", "home"], cwd=self.folder)
        self.assertEqual(done.returncode, 1)
        whole = self.hornbook("batch", base, "homes.csv", "--members", "person=people.csv", "--on", "home",
                              "--members-output", "person=whole.csv", status=1)
        self.assertEqual((self.folder / "out.csv").read_text(), whole.stdout)
        self.assertEqual((self.folder / "theirs.csv").read_text(), (self.folder / "whole.csv").read_text())


unittest.main()
