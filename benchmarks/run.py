"""Run the benchmarks and print them as a Markdown table."""

import argparse
import importlib
import statistics
from collections import defaultdict
from pathlib import Path

from harness import HEADER, measure, ratio, row


def main() -> None:
    """Measure the chosen groups of jobs from every ``*_jobs.py`` in this folder."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="JOB", help="which jobs (default: all)")
    parser.add_argument("--graphs", metavar="FOLDER", type=Path, help="a folder of graph files")
    parser.add_argument("--graph-tool", metavar="PYTHON", help="an interpreter with graph-tool")
    options = parser.parse_args()
    files = sorted(Path(__file__).parent.glob("*_jobs.py"))
    jobs = [job for file in files for job in importlib.import_module(file.stem).jobs(options)]
    known = list(dict.fromkeys(job.group for job in jobs))
    for group in set(options.groups) - set(known):
        parser.error(f"there is no job {group!r}: choose from {', '.join(known)}")
    ratios = defaultdict(list)
    print(HEADER, flush=True)
    for job in jobs:
        if job.group in (options.groups or known):
            ours, baseline = measure(job.case), job.baseline and measure(job.baseline)
            print(row(job, ours, baseline), flush=True)
            if times := ratio(ours, baseline):
                ratios[job.group].append(times)


if __name__ == "__main__":
    main()
