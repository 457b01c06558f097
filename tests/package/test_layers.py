"""The build refuses an include that goes against the layers."""

import re
import subprocess
import unittest
from collections import Counter

from harness import ROOT, Test


class Layers(Test):
    def errors(self, include):
        for folder in ("engine/matching", "kb", "rules_lang/syntax", "rules_lang/lower", "kb/apart"):
            (self.folder / folder).mkdir(parents=True, exist_ok=True)
            self.write(f"{folder}/part.hpp", "")
        self.write("engine/matching/user.cpp", f"#include <vector>\n#include {include}\n")
        done = subprocess.run(["cmake", f"-DROOT={self.folder}", "-DFOLDER=engine", "-DALLOWED=kb,rules_lang/syntax",
                               "-DAPART=kb/apart", "-P", ROOT / "cmake/layers.cmake"], capture_output=True, text=True)
        self.assertEqual(done.returncode != 0, "may only include" in " ".join(done.stderr.split()))
        return done.returncode

    def test_only_the_listed_folders_may_be_included(self):
        for allowed in ('"kb/part.hpp"', '"engine/matching/part.hpp"', '"rules_lang/syntax/part.hpp"'):
            self.assertFalse(self.errors(allowed), allowed)
        for refused in ('"rules_lang/lower/part.hpp"', "<rules_lang/lower/part.hpp>", '"../../rules_lang/lower/part.hpp"',
                        '"kb/apart/part.hpp"'):
            self.assertTrue(self.errors(refused), refused)

    def test_no_two_headers_define_one_type(self):
        """They share a namespace, and the linker would pick one destructor for both without a word."""
        headers = [path for path in ROOT.glob("*/**/*.hpp")
                   if not re.match(r"\.|build|bench|tests|api", path.relative_to(ROOT).parts[0])]
        texts = [re.sub(r"(?s)namespace hornbook::.*", "", path.read_text()) for path in headers]
        names = Counter(name for text in texts for name in re.findall(r"(?m)^(?:struct|class|enum class) (\w+) [{:]", text))
        self.assertGreater(len(names), 100)
        self.assertEqual([name for name, count in names.items() if count > 1], [])


unittest.main()
