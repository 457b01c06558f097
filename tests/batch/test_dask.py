"""examples/dask on a local cluster of two workers."""

import subprocess
import sys
import unittest

from harness import CAR, PROGRAM, ROOT, Test


class Dask(Test):
    def test_the_cluster_gives_what_one_batch_gives(self):
        rows = "".join(f'"car\n{i}",{"yn"[i % 2]},{"yn?"[i % 3]},y,y\n' for i in range(5000))
        table = self.write("cases.csv", "id,ETO,LW,FT,FC\n" + rows)
        subprocess.run([sys.executable, ROOT / "examples/dask/screen.py", CAR, table, "out.csv", "--program", PROGRAM,
                        "--partition-bytes", "10007"], cwd=self.folder, check=True)
        self.assertEqual((self.folder / "out.csv").read_text(), self.hornbook("batch", CAR, table).stdout)


unittest.main()
