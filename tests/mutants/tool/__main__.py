"""Put small faults into the folds, the gaps, the alerts and the order key, and see which survive.

pip install mutmut==3.10.0 && python -m tests.mutants.tool [SUBJECT ...]
"""

import argparse
import gc
import importlib
import json
import random
import sys
from collections import Counter
from pathlib import Path

import pytest

from tests.mutants.tool.faults import loaded_functions, mutants_of
from tests.mutants.tool.trials import Trials

CORE, PROJECTOR = "libs/jmacore/jmacore", "services/jma_projector"
SUBJECTS = {
    "order": [f"{PROJECTOR}/folding/*.py"],
    "trust": [f"{CORE}/trust/*.py"],
    "alerts": [f"{CORE}/alerts/*.py"],
    "states": [
        f"{CORE}/*/state_alerts.py",
        f"{CORE}/weather/*_state.py",
        *(f"{CORE}/{each}/state.py" for each in ("tsunami", "typhoon", "forecast", "marine")),
    ],
    "warnings": [f"{PROJECTOR}/views/warnings/*.py"],
    "tsunami": [f"{PROJECTOR}/views/tsunami/*.py"],
    "eew": [f"{PROJECTOR}/views/eew.py"],
    "others": [f"{PROJECTOR}/views/**/*.py"],
}
TESTS = [
    "tests/mutants",
    "tests/views",
    "tests/trust/test_judging.py",
    "tests/alerts",
    "tests/api",
    "tests/render/test_severities.py",
]


def files_of(subject):
    def matching(name):
        return {path for pattern in SUBJECTS[name] for path in Path().glob(pattern)}

    earlier = list(SUBJECTS)[: list(SUBJECTS).index(subject)]
    return sorted(matching(subject).difference(*map(matching, earlier)))


def try_subject(trials, functions, subject, options):
    mutants = [mutant for path in files_of(subject) for mutant in mutants_of(path)]
    random.Random(options.seed).shuffle(mutants)
    counts = Counter(generated=len(mutants))
    for mutant in mutants[: options.sample]:
        if options.again is not None and mutant.id not in options.again:
            continue
        function = functions[str(mutant.path.resolve()), mutant.function]
        verdict = trials.verdict(mutant, function, options.budget)
        counts[verdict] += 1
        row = {
            "id": mutant.id,
            "subject": subject,
            "verdict": verdict,
            "at": f"{mutant.path}:{mutant.lines.start}",
            "old": mutant.old,
            "new": mutant.new,
        }
        print(json.dumps(row, ensure_ascii=False), file=options.out, flush=True)
    print(subject, dict(counts), flush=True)


def survivors_in(path):
    rows = map(json.loads, Path(path).read_text("utf-8").splitlines())
    return {row["id"] for row in rows if row["verdict"] != "killed"}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("subjects", nargs="*", default=list(SUBJECTS), help=", ".join(SUBJECTS))
    add("--sample", type=int, help="try only this many of each subject's mutants")
    add("--seed", type=int, default=1)
    add("--budget", type=float, default=60, help="seconds of CPU after which a mutant survives")
    add("--tests", nargs="+", default=TESTS)
    add("--again", type=survivors_in, help="try only what survived in this earlier output")
    add("--out", type=argparse.FileType("w", encoding="utf-8"), default="-", help="JSON lines")
    options = parser.parse_args()
    if unknown := set(options.subjects) - set(SUBJECTS):
        parser.error(f"no such subject: {', '.join(sorted(unknown))}")
    paths = [path for subject in options.subjects for path in files_of(subject)]
    for path in paths:
        parts = path.with_suffix("").parts[2 if path.is_relative_to(CORE) else 1 :]
        importlib.import_module(".".join(parts).removesuffix(".__init__"))

    def work(trials):
        functions = loaded_functions()
        gc.freeze()
        for subject in options.subjects:
            try_subject(trials, functions, subject, options)

    quiet = ["-qs", "-m", "not slow", "-p", "no:cacheprovider", "-p", "no:logging"]
    return pytest.main([*options.tests, *quiet, "--timeout=0"], plugins=[Trials(paths, work)])


if __name__ == "__main__":
    sys.exit(main())
