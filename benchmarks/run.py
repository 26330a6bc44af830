"""Run the benchmarks and print them as a Markdown table."""

import argparse
import importlib
import shutil
from collections import defaultdict
from pathlib import Path

from harness import HEADER, mean, measure, row


def main() -> None:
    """Measure the chosen groups of jobs from every ``*_jobs.py`` in this folder."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="JOB", help="which jobs (default: all)")
    parser.add_argument("--graphs", metavar="FOLDER", type=Path, help="a folder of graph files")
    parser.add_argument("--graph-tool", metavar="PYTHON", help="an interpreter with graph-tool")
    options = parser.parse_args()
    if options.graphs and not options.graphs.is_dir():
        parser.error(f"--graphs {options.graphs} is not a folder")
    if options.graph_tool and not shutil.which(options.graph_tool):
        parser.error(f"--graph-tool {options.graph_tool} is not a program")
    files = sorted(Path(__file__).parent.glob("*_jobs.py"))
    jobs = [job for file in files for job in importlib.import_module(file.stem).jobs(options)]
    known = list(dict.fromkeys(job.group for job in jobs))
    for group in set(options.groups) - set(known):
        parser.error(f"there is no job {group!r}: choose from {', '.join(known)}")
    pairs = defaultdict(list)
    print(HEADER, flush=True)
    for job in jobs:
        if job.group in (options.groups or known):
            ours = measure(job.case)
            baseline = job.baseline and measure(job.baseline)
            print(row(job, ours, baseline), flush=True)
            if baseline and job.averaged:
                pairs[job.group].append((ours, baseline))
    for group, measures in pairs.items():
        print(f"\nGeometric mean of the {len(measures)} ratios of `{group}`: {mean(measures)}")


if __name__ == "__main__":
    main()
