"""Run all benchmarks, each in a process of its own, and print their Markdown tables: `make bench`."""

import subprocess
import sys

for name in (
    *("compute", "growth", "reading", "big_table", "repair", "reconcile"),
    *("store", "whole_run", "tenfold", "web", "sizes", "open_questions"),
):
    print(f"\n## benchmarks.{name}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
