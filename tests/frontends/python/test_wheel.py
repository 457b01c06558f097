"""The wheel, in a new virtual environment outside the checkout."""

import os
import re
import subprocess
import sys
import unittest

from harness import BUILD, CAR, ROOT, Test

SCRIPT = """
import json, pathlib, sys, hornbook
root = pathlib.Path(sys.argv[1])
assert hornbook.Base.from_file(root / "examples/automobile.rules").run("FT, FC, ETO")["PIGN"] is True
snap = hornbook.Base.from_file(root / "examples/snap.rules")
assert snap.session("state = VA, not elderly_or_disabled, assets = 2251")["benefit"] == 0
assert snap.check().data["undecided"] == []
cases = root.parent / "shared/data/snap/cases.jsonl"
for row in map(json.loads, cases.read_text().splitlines() if cases.exists() else []):
    for goal, value in snap.run({name: row[name] for name in snap.inputs if name in row}).items():
        assert row["expected_" + goal] in (value, None), row
print(pathlib.Path("/proc/self/maps").read_text())
"""


class Wheel(Test):
    def test_it_stands_alone(self):
        def run(*command):
            plain = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
            done = subprocess.run(command, cwd=self.folder, env=plain, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
            return done.stdout

        # With the flags of the tested build, ccache has the work done already.
        flags = re.findall(r"(?m)^(HORNBOOK_WERROR|CMAKE_CXX_FLAGS_RELEASE):\w+=(.*)", (BUILD / "CMakeCache.txt").read_text())
        run(ROOT / "scripts/wheel", "dist", *(f"--config-settings=cmake.define.{name}={value}" for name, value in flags))
        run(sys.executable, "-m", "venv", "--without-pip", "env")
        run(sys.executable, "-m", "pip", "--python", "env/bin/python", "install", "--no-index", *self.folder.glob("dist/*.whl"))
        self.assertNotRegex(run("env/bin/python", "-c", SCRIPT, ROOT), r" /usr/lib/\S*lib(z3|fmt|utf8proc|md4c)")
        for command in (["env/bin/hornbook"], ["env/bin/python", "-m", "hornbook"]):
            self.assertEqual(run(*command, "run", CAR, "--given", "FT"), self.hornbook("run", CAR, "--given", "FT").stdout)
        package, = self.folder.glob("env/lib/*/site-packages/hornbook")
        held = {path.name.removeprefix("lib").split("-")[0] for path in package.with_suffix(".libs").iterdir()}
        self.assertLessEqual(held | {"z3", "cadical", "nanobind"}, {path.name for path in (package / "notices").iterdir()})
        self.assertTrue((package / "py.typed").exists() and (package / "_core.pyi").exists())

    def test_a_missing_package_is_named(self):
        done = subprocess.run(["cmake", "-S", ROOT, "-B", self.folder, "-DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON",
                               "-DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON"], capture_output=True, text=True)
        self.assertIn("apt-get install libboost-dev libcli11-dev", done.stderr)


unittest.main()
