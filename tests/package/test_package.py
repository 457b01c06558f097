"""The .deb and the CMake package, used from outside the checkout."""

import os
import shutil
import subprocess
import unittest

from harness import BUILD, ROOT, SANITIZED, Test, skip_all

if SANITIZED:
    skip_all("a sanitized build is not for packaging")


class Package(Test):
    def output(self, *command, typed=""):
        done = subprocess.run(command, input=typed, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def embed(self, source, option):
        self.output("cmake", "-S", source, "-B", "embed", option)
        self.output("cmake", "--build", "embed", "--parallel", str(os.cpu_count()))
        self.assertIn("Problem with the ignition (PIGN), by rule 1", self.output("embed/diagnose"))

    def test_the_unpacked_deb_diagnoses_the_car_and_can_be_embedded(self):
        self.output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        self.output("dpkg-deb", "--extract", next(self.folder.glob("*.deb")), "root")
        usr = self.folder / "root/usr"
        said = self.output(usr / "bin/hornbook", "consult", usr / "share/hornbook/examples/automobile.rules", typed="y\ny\ny\n")
        self.assertIn("The problem is the ignition.", said)
        for path in ("share/man/man1/hornbook.1", "share/hornbook/schemas/how.schema.json",
                     *(f"share/doc/hornbook/notices/{name}" for name in ("cli11", "fmt", "nlohmann-json", "xxhash"))):
            self.assertTrue((usr / path).exists(), path)
        complete = (f"source {usr}/share/bash-completion/completions/hornbook; COMP_WORDS=({usr}/bin/hornbook $0); "
                    "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _hornbook; echo ${COMPREPLY[@]}")
        for typed, expected in (("wh", "why-not"), ("run --clo", "--closed-world"), ("how --format s", "svg")):
            self.assertEqual(self.output("bash", "-c", complete, typed).strip(), expected)
        self.embed(usr / "share/hornbook/examples/embed", f"-DCMAKE_PREFIX_PATH={usr}")

    def test_fetch_content_from_a_git_url(self):
        # A repository of its own holds the files as they are now, whatever state the checkout is in.
        shutil.copytree(ROOT, self.folder / "source", ignore=shutil.ignore_patterns(".*", "build", "build-*", "node_modules"))
        git = ["git", "-C", "source", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for command in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "Snapshot"]):
            self.output(*git, *command)
        # Compiling the whole library once more would take minutes, so the other test does the linking.
        self.output("cmake", "-G", "Ninja", "-S", "source/examples/embed", "-B", "embed",
                    f"-DHORNBOOK_GIT=file://{self.folder}/source")
        self.output("cmake", "--build", "embed", "--target", "hornbook_support")
        self.assertIn("libhornbook.a", self.output("ninja", "-C", "embed", "-t", "commands", "diagnose"))


unittest.main()
